package io.cairn.internal.search.rank;

import static java.util.Objects.requireNonNullElseGet;

import com.google.common.base.Suppliers;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.ScoredSet;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TokenizedValue;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.query.functions.Ranker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.jena.riot.out.NodeFmtLib;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Scores individuals for one query on text, by {@link Bm25F}: any given ones, or the best of many.
 * For one thread at a time.
 */
public final class TextScorer implements Ranker.Scorer {
  /** Up to so many candidates are all scored, which is quicker than working out what to skip. */
  private static final int FEW = 256;

  /** What a label of SKOS-XL keeps of its score, so that its concept comes before it. */
  private static final double OF_LABEL = 0.5;

  /** Takes the evidence of the member at an index. */
  private interface Visitor {
    void visit(int index, Evidence evidence, Bonus ofName);
  }

  private final ReadContext reading;
  private final Facts facts;
  private final Keywords keywords;
  private final ValueWeights weights;
  private final WeightedQuery query;
  private final int pasted;
  private final Supplier<SparseVector> nameBonuses;
  private final Supplier<Map<Integer, PageCounts>> pages = Suppliers.memoize(this::readPages);

  /** What counts beside an individual's own text, unless the query is confined to some values. */
  public enum Reach {
    /** Nothing. */
    OWN_TEXT,
    /** The names of its classes and of what it links to. */
    GRAPH,
    /** Those, and a name that is one edit away from the query. */
    GRAPH_AND_NEAR_NAMES
  }

  public TextScorer(
      TreeEvaluator evaluator,
      TextConcept text,
      List<QueryTerm> terms,
      Corpus corpus,
      Reach reach) {
    this.facts = evaluator.facts();
    this.reading = facts.reading();
    this.keywords = evaluator.keywords(text);
    this.weights = new ValueWeights(reading, keywords.filter());
    this.pasted = keywords.pasted();
    boolean unconfined = keywords.filter().isUnconfined();
    this.query =
        new WeightedQuery(
            terms,
            evaluator,
            keywords,
            corpus,
            weights,
            unconfined && reach != Reach.OWN_TEXT && text.unit() == TextConcept.Unit.INDIVIDUAL);
    this.nameBonuses =
        Suppliers.memoize(
            () -> NameBonuses.of(reading, text, unconfined && reach == Reach.GRAPH_AND_NEAR_NAMES));
  }

  /** Returns the scorer of a query as it was typed. */
  public static TextScorer of(
      TreeEvaluator evaluator, TextConcept text, Corpus corpus, Reach reach) {
    return new TextScorer(evaluator, text, QueryTerm.of(text), corpus, reach);
  }

  /** Does the same, with the figures of the evaluator's own index and all fields. */
  public static TextScorer of(TreeEvaluator evaluator, TextConcept text) {
    return of(evaluator, text, new IndexCorpus(evaluator), Reach.GRAPH);
  }

  /** Tells whether the query asks for nothing, as one that only excludes does. All then score 1. */
  private boolean isBlank() {
    return keywords.query().wanted().isEmpty();
  }

  @Override
  public double[] scores(int[] members) {
    if (!keywords.isInherited()) {
      return ownScores(members);
    }
    RoaringBitmap all = RoaringBitmap.bitmapOf(members);
    List<RoaringBitmap> donors = Arrays.stream(members).mapToObj(this::donorsOf).toList();
    donors.forEach(all::or);
    int[] everyone = all.toArray();
    double[] own = ownScores(everyone);
    double[] scores = new double[members.length];
    for (int i = 0; i < members.length; i++) {
      for (int donor : donors.get(i)) {
        scores[i] = Math.max(scores[i], own[Arrays.binarySearch(everyone, donor)]);
      }
      scores[i] *= keywords.labelNodes().isLabel(members[i]) ? OF_LABEL : 1;
    }
    return scores;
  }

  /**
   * Returns those whose text counts for an individual: itself, all that are the same, and their
   * labels.
   */
  private RoaringBitmap donorsOf(int member) {
    reading.tick();
    RoaringBitmap same = facts.withAliases(Extent.of(RoaringBitmap.bitmapOf(member))).all();
    RoaringBitmap donors = same.clone();
    same.forEach(
        (int alias) ->
            keywords.labelNodes().forEachLabel(alias, (property, label) -> donors.add(label)));
    return donors;
  }

  private double[] ownScores(int[] members) {
    double[] scores = new double[members.length];
    if (isBlank()) {
      Arrays.fill(scores, 1);
    } else {
      visit(
          members,
          (i, evidence, ofName) ->
              scores[i] = members[i] == pasted ? 1 : query.score(evidence, ofName));
    }
    return scores;
  }

  /** Tells how each of some individuals, which ascend, comes by its score. */
  public List<TextMatch> matches(int[] members) {
    int[] sources = members.clone();
    for (int i = 0; keywords.isInherited() && i < members.length; i++) {
      int[] donors = donorsOf(members[i]).toArray();
      sources[i] = donors[TopK.indexes(reading, donors, ownScores(donors), 1)[0]];
    }
    int[] sorted = RoaringBitmap.bitmapOfUnordered(sources).toArray();
    Map<Integer, TextMatch> found = new HashMap<>();
    visit(
        sorted,
        (i, evidence, ofName) -> found.put(sorted[i], TextMatch.of(query, evidence, ofName)));
    TextMatch none = new TextMatch(List.of(), Bonus.NONE, List::of);
    found.computeIfPresent(
        pasted,
        (unused, match) ->
            new TextMatch(
                match.terms(),
                Bonus.NONE,
                () -> List.of(Explanation.of(1, "the text is its IRI"))));
    return IntStream.range(0, members.length)
        .mapToObj(i -> inherited(found.getOrDefault(sources[i], none), sources[i], members[i]))
        .toList();
  }

  private TextMatch inherited(TextMatch match, int source, int member) {
    boolean isLabel = keywords.labelNodes().isLabel(member);
    if (source == member && !isLabel) {
      return match;
    }
    List<Explanation> parts = match.parts().get();
    double score = parts.stream().mapToDouble(Explanation::score).sum();
    Explanation step =
        isLabel
            ? new Explanation(OF_LABEL * score, "half, for a label, of", parts)
            : new Explanation(
                score,
                "by the text of " + NodeFmtLib.strNT(reading.dictionary().node(source)),
                parts);
    return new TextMatch(match.terms(), match.bonus(), () -> List.of(step));
  }

  @Override
  public double score(Literal value) {
    if (query.terms.length == 0) {
      return 1;
    }
    TokenizedValue words = keywords.lexicon().passage(value.node());
    Evidence evidence = new Evidence(query);
    evidence.textLength = weights.isName(value.relation()) ? 0 : words.length();
    evidence.nameLength = words.length();
    double weight = weights.of(value.relation());
    int[][] positions = new int[query.terms.length][];
    for (int t = 0; t < positions.length; t++) {
      positions[t] =
          words.find(query.terms[t].source().spellings().get(0).leaf()).stream()
              .mapToInt(at -> at[0])
              .toArray();
      (weights.isName(value.relation()) ? evidence.names : evidence.text)[t] =
          weight * positions[t].length;
    }
    Arrays.setAll(
        evidence.pairs,
        p ->
            query.pairs[p].count(
                positions[query.pairs[p].first()],
                positions[query.pairs[p].second()],
                Integer.SIZE - 1,
                unused -> weight));
    return query.score(evidence, Bonus.NONE);
  }

  private void visit(int[] members, Visitor visitor) {
    try {
      for (Segment segment : members.length == 0 ? new Segment[0] : reading.view().segments()) {
        visit(segment, members, visitor);
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private void visit(Segment segment, int[] members, Visitor visitor) throws IOException {
    if (segment.recordsEnd() == 0) {
      return;
    }
    SparseVector bonuses = nameBonuses.get();
    Map<Integer, PageCounts> paged = pages.get();
    SegmentScorer scorer = null;
    int start = Arrays.binarySearch(members, Keys.number(segment.key(0)));
    long last = segment.key(segment.recordsEnd() - 1);
    for (int i = start < 0 ? -start - 1 : start, bonus = 0;
        i < members.length && members[i] <= last;
        i++) {
      reading.tick();
      int doc = segment.find(Keys.record(members[i]));
      if (doc >= 0) {
        scorer = scorer == null ? open(segment, members) : scorer;
        boolean found =
            scorer.read(doc, members[i], paged.isEmpty() ? null : paged.get(members[i]));
        bonus = bonuses.ceiling(bonus, members[i]);
        // Whole names know neither graphs nor properties, so they alone are no match within some.
        boolean counts = found || keywords.filter().acceptsAll(reading.view());
        visitor.visit(
            i, scorer.evidence, counts ? Bonus.of(bonuses.weight(bonus, members[i])) : Bonus.NONE);
      }
    }
  }

  private SegmentScorer open(Segment segment, int @Nullable [] members) throws IOException {
    return new SegmentScorer(reading, segment, query, keywords.lexicon(), weights, members);
  }

  private Map<Integer, PageCounts> readPages() {
    Map<Integer, PageCounts> byIndividual = new HashMap<>();
    try {
      for (Segment segment : reading.view().segments()) {
        if (segment.recordsEnd() < segment.individualsEnd()) {
          open(segment, null).readPages(reading, byIndividual);
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return byIndividual;
  }

  @Override
  public ScoredSet best(int count) {
    return keywords.count().isPresent()
        ? bestOfOneWord(count, member -> 1)
        : bestOf(keywords.extent().all(), count, member -> 1);
  }

  /**
   * Returns the best matches of a query whose {@link Keywords#count} is known, and so need not be
   * listed.
   */
  public ScoredSet bestOfOneWord(int count, IntToDoubleFunction factor) {
    if (query.terms.length == 1) {
      TopCollector top = scan(new Candidates(null, factor), count);
      // A scan passes over those who score nothing, as they do in a property of no weight.
      if (top.threshold() > 0) {
        return top.result();
      }
    }
    return bestOf(keywords.extent().all(), count, factor);
  }

  /**
   * Returns the best of some individuals, with all that tie. A factor of at most 1 scales each
   * score.
   */
  public ScoredSet bestOf(RoaringBitmap members, int count, IntToDoubleFunction factor) {
    if (members.getCardinality() > Math.max(FEW, 4L * count)
        && !keywords.isInherited()
        && !isBlank()) {
      TopCollector top = scan(new Candidates(Extent.of(members), factor), count);
      if (top.threshold() > 0) {
        return top.result();
      }
    }
    TopCollector top = new TopCollector(count);
    offer(members, factor, top, 0);
    return top.result();
  }

  /** Returns the best of those in a set that score at all. It is built only if that pays. */
  public ScoredSet bestScoring(Extent allowed, int count, IntToDoubleFunction factor) {
    if (isBlank()) {
      return ScoredSet.EMPTY;
    }
    if (!keywords.isInherited() && allowed.estimate() > FEW) {
      return scan(new Candidates(allowed, factor), count).result();
    }
    RoaringBitmap members =
        allowed.estimate() <= FEW
            ? allowed.all()
            : allowed.among(keywords.withHeirs(Extent.of(scoring())).all());
    TopCollector top = new TopCollector(count);
    offer(members, factor, top, Double.MIN_VALUE);
    return top.result();
  }

  /** Returns at least all who have a score of their own. */
  private RoaringBitmap scoring() {
    RoaringBitmap all = exceptional();
    for (WeightedQuery.Term term : query.terms) {
      all.or(term.classMembers());
      all.add(term.links().keys);
      for (QueryTerm.Spelling spelling : term.source().spellings()) {
        all.or(
            new Keywords(facts, keywords.text().withQuery(spelling.leaf()), false)
                .candidates()
                .all());
      }
    }
    return all;
  }

  /** Returns those to whom the bounds of a scan do not apply. */
  private RoaringBitmap exceptional() {
    RoaringBitmap some = RoaringBitmap.bitmapOf(nameBonuses.get().keys);
    pages.get().keySet().forEach(some::add);
    if (pasted != Keys.ABSENT) {
      some.add(pasted);
    }
    return some;
  }

  private void offer(
      RoaringBitmap some, IntToDoubleFunction factor, TopCollector top, double least) {
    int[] members = some.toArray();
    double[] scores = scores(members);
    for (int i = 0; i < members.length; i++) {
      if (scores[i] >= Math.max(least, top.threshold())) {
        top.offer(members[i], scores[i] * factor.applyAsDouble(members[i]));
      }
    }
  }

  private TopCollector scan(Candidates candidates, int count) {
    TopCollector top = new TopCollector(count);
    RoaringBitmap done = exceptional();
    if (!done.isEmpty()) {
      offer(
          requireNonNullElseGet(candidates.allowed(), keywords::extent).among(done),
          candidates.factor(),
          top,
          Double.MIN_VALUE);
    }
    try {
      List<SegmentScorer> scorers = new ArrayList<>();
      for (Segment segment : reading.view().segments()) {
        if (segment.recordsEnd() > 0 && query.terms.length > 0) {
          scorers.add(open(segment, null));
        }
      }
      new MaxScoreScan(reading, query, candidates, done, top, weights.areUniform()).run(scorers);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    TopCollector exact = new TopCollector(count);
    offer(
        RoaringBitmap.bitmapOfUnordered(top.result().members()),
        candidates.factor(),
        exact,
        Double.MIN_VALUE);
    return exact;
  }
}
