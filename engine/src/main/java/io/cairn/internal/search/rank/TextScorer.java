package io.cairn.internal.search.rank;

import static java.util.Objects.requireNonNullElseGet;

import com.google.common.base.Suppliers;
import io.cairn.internal.facts.Extent;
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

  /** Takes the evidence of the member at an index. */
  private interface Visitor {
    void visit(int index, Evidence evidence, Bonus ofName);
  }

  private final ReadContext reading;
  private final Inheritance inheritance;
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
    /** Those, and a name that is one edit away from the query or starts with it. */
    GRAPH_AND_NEAR_NAMES
  }

  public TextScorer(
      TreeEvaluator evaluator,
      TextConcept text,
      List<QueryTerm> terms,
      Corpus corpus,
      Reach reach) {
    this.reading = evaluator.facts().reading();
    this.keywords = evaluator.keywords(text);
    this.inheritance = new Inheritance(evaluator.facts(), keywords);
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
            () ->
                NameBonuses.of(
                    reading, keywords, unconfined && reach == Reach.GRAPH_AND_NEAR_NAMES));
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
    if (!inheritance.applies()) {
      return ownScores(members);
    }
    int[] everyone = inheritance.donorsOf(RoaringBitmap.bitmapOf(members)).toArray();
    double[] own = ownScores(everyone);
    double[] scores = new double[members.length];
    for (int i = 0; i < members.length; i++) {
      for (int donor : inheritance.donorsOf(members[i])) {
        scores[i] = Math.max(scores[i], own[Arrays.binarySearch(everyone, donor)]);
      }
      scores[i] *= inheritance.share(members[i]);
    }
    return scores;
  }

  private double[] ownScores(int[] members) {
    double[] scores = new double[members.length];
    if (isBlank()) {
      Arrays.fill(scores, 1);
    } else {
      visit(
          members,
          true,
          (i, evidence, ofName) ->
              scores[i] = members[i] == pasted ? 1 : query.score(evidence, ofName));
    }
    return scores;
  }

  /** Tells how each of some individuals meets the query. */
  List<TextMatch> matches(int[] members) {
    int[] donors = Arrays.stream(members).map(this::bestDonor).toArray();
    int[] sorted = RoaringBitmap.bitmapOfUnordered(donors).toArray();
    Map<Integer, TextMatch> found = new HashMap<>();
    visit(
        sorted,
        false,
        (i, evidence, ofName) -> found.put(sorted[i], TextMatch.of(query, evidence, ofName)));
    return Arrays.stream(donors)
        .mapToObj(donor -> found.getOrDefault(donor, TextMatch.NONE))
        .toList();
  }

  private int bestDonor(int member) {
    int[] donors = inheritance.donorsOf(member);
    return donors.length == 1
        ? member
        : donors[TopK.indexes(reading, donors, ownScores(donors), 1)[0]];
  }

  /** Returns what adds up to the score of an individual. */
  List<Explanation> explain(int member) {
    int donor = bestDonor(member);
    List<Explanation> parts = new ArrayList<>();
    if (donor == pasted) {
      parts.add(Explanation.of(1, "the text is its IRI"));
    } else {
      visit(
          new int[] {donor},
          true,
          (i, evidence, ofName) ->
              parts.addAll(TextMatch.of(query, evidence, ofName).explain(query, evidence)));
    }
    double share = inheritance.share(member);
    if (donor == member && share == 1) {
      return parts;
    }
    String how =
        share < 1
            ? "for a mere label, a fiftieth of"
            : "by the text of " + NodeFmtLib.strNT(reading.dictionary().node(donor));
    return List.of(
        new Explanation(share * parts.stream().mapToDouble(Explanation::score).sum(), how, parts));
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

  private void visit(int[] members, boolean withPairs, Visitor visitor) {
    try {
      for (Segment segment : members.length == 0 ? new Segment[0] : reading.view().segments()) {
        visit(segment, members, withPairs, visitor);
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private void visit(Segment segment, int[] members, boolean withPairs, Visitor visitor)
      throws IOException {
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
        PageCounts inPages = paged.isEmpty() ? null : paged.get(members[i]);
        boolean found = scorer.read(doc, members[i], inPages);
        if (withPairs) {
          scorer.readPairs(inPages);
        }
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
    return best(count, member -> 1);
  }

  /** Returns the best matches, with all that tie. A factor of at most 1 scales each score. */
  ScoredSet best(int count, IntToDoubleFunction factor) {
    // The postings of one word are its matches, which then need not be listed.
    return query.terms.length == 1 && keywords.isCounted()
        ? bestOf(null, keywords.total(), count, factor)
        : bestOf(keywords.members(), count, factor);
  }

  /** Does the same for some individuals. */
  ScoredSet bestOf(RoaringBitmap members, int count, IntToDoubleFunction factor) {
    return bestOf(Extent.of(members), members.getLongCardinality(), count, factor);
  }

  private ScoredSet bestOf(
      @Nullable Extent some, long size, int count, IntToDoubleFunction factor) {
    if (size > Math.max(FEW, 4L * count) && !isBlank()) {
      TopCollector top = scan(some, count, factor);
      // A scan passes over those who score nothing, as they do in a property of no weight.
      if (top.threshold() > 0) {
        return top.result();
      }
    }
    return scoreAll(some == null ? keywords.members() : some.all(), count, factor, 0);
  }

  /** Returns the best of those in a set that score at all. It is built only if that pays. */
  ScoredSet bestScoring(Extent allowed, int count, IntToDoubleFunction factor) {
    if (isBlank()) {
      return ScoredSet.EMPTY;
    }
    return allowed.estimate() > FEW
        ? scan(allowed, count, factor).result()
        : scoreAll(allowed.all(), count, factor, Double.MIN_VALUE);
  }

  private ScoredSet scoreAll(
      RoaringBitmap some, int count, IntToDoubleFunction factor, double least) {
    TopCollector top = new TopCollector(count);
    int[] members = some.toArray();
    top.offerAll(members, scores(members), factor, least);
    return top.result();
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

  private TopCollector scan(@Nullable Extent allowed, int count, IntToDoubleFunction factor) {
    Contenders contenders = new Contenders(allowed, count, factor, inheritance);
    RoaringBitmap exceptional = exceptional();
    if (!exceptional.isEmpty()) {
      int[] members =
          requireNonNullElseGet(allowed, keywords::extent)
              .among(inheritance.heirsOf(exceptional))
              .toArray();
      double[] scores = scores(members);
      for (int i = 0; i < members.length; i++) {
        contenders.settle(members[i], scores[i]);
      }
    }
    try {
      List<SegmentScorer> scorers = new ArrayList<>();
      for (Segment segment : reading.view().segments()) {
        if (segment.recordsEnd() > 0) {
          scorers.add(open(segment, null));
        }
      }
      new MaxScoreScan(reading, query, contenders, weights.areUniform()).run(scorers);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return contenders.resolve(this::scores);
  }
}
