package io.cairn.internal.search.rank;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.ScoredSet;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.LabelNodes;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.query.eval.ConceptTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds the best of those who are not hits, but meet the structure and the exact words of a search,
 * and have some of its other words in any way.
 */
public final class CloseRanker {
  /** A longer query has enough right words to find a name without looking for near ones. */
  private static final int LONGEST_NAME = 5;

  /** With fewer terms, the best results say too little of what was meant for feedback to pay. */
  private static final int FEWEST_FOR_FEEDBACK = 3;

  /** How many of the best are ranked again with feedback. It is the same for every page. */
  private static final int FEEDBACK_DEPTH = 40;

  /** The share of feedback in a score. */
  private static final double FEEDBACK = 0.6;

  private final HitRanker hits;
  private final RootText root;
  private final List<QueryTerm> terms;
  private final TextScorer scorer;
  private final ScoredSet best;
  private final RoaringBitmap gained = new RoaringBitmap();
  private @Nullable TextScorer feedback;

  /**
   * Some of the results.
   *
   * @param correction the query as the best of all results has it, if that corrects it
   */
  public record Page(List<Ranked> results, @Nullable String correction) {}

  /** Returns the first so many close results of a search, or null if it has nothing to relax. */
  public static @Nullable CloseRanker of(HitRanker hits, int count) {
    RootText root = hits.root;
    return root == null
            || root.text().exact().equals(root.text().query())
            || hits.evaluator.keywords(root.text()).pasted() != Keys.ABSENT
        ? null
        : new CloseRanker(hits, root, count);
  }

  private CloseRanker(HitRanker hits, RootText root, int count) {
    this.hits = hits;
    this.root = root;
    Keywords keywords = hits.evaluator.keywords(root.text());
    List<QueryTerm> typed = QueryTerm.of(root.text());
    this.terms = new SpellingCorrector(hits.evaluator, root.text(), hits.corpus).correct(typed);
    this.scorer =
        new TextScorer(
            hits.evaluator,
            root.text(),
            terms,
            hits.corpus,
            typed.size() <= LONGEST_NAME
                ? TextScorer.Reach.GRAPH_AND_NEAR_NAMES
                : TextScorer.Reach.GRAPH);
    Extent allowed = allowed(keywords.labelNodes());
    IntToDoubleFunction factor = hits.factor(root.structure(), allowed::all);
    boolean learns = typed.size() >= FEWEST_FOR_FEEDBACK && hits.corpus.totals().withText() > 0;
    int depth = learns ? Math.max(count, FEEDBACK_DEPTH) : count;
    ScoredSet first = hits.inOrder(scorer.bestScoring(allowed, depth, factor), depth);
    // A query that is a name has found its bearer, and has no subject to learn.
    this.best =
        learns && first.size() > Feedback.SOURCES && first.scores()[0] < Bonus.NEAR_NAME.score
            ? hits.inOrder(withFeedback(first, keywords, factor), count)
            : first.first(count);
  }

  private Extent allowed(LabelNodes labels) {
    Extent everyone = hits.evaluator.facts().individuals();
    ConceptTree relaxed = root.relaxed();
    Extent shown = Extent.of(hits.members());
    // A label would only repeat its concept.
    Extent others =
        Extents.not(
            labels.exist()
                ? Extents.or(List.of(shown, labels.labelsOf(hits.evaluator.extent(relaxed))))
                : shown,
            everyone);
    if (relaxed instanceof ConceptTree.Anything) {
      return others;
    }
    Extent allowed = Extents.and(List.of(hits.evaluator.extent(relaxed), others));
    // A scan skips through a set that is at hand, and only probes any other.
    return allowed.estimate() * Extent.PROBE_COST < everyone.estimate()
            || TreeScorer.hasText(root.structure())
        ? Extent.of(allowed.all())
        : Extent.of(allowed::estimate, allowed::all, allowed::among);
  }

  private ScoredSet withFeedback(ScoredSet first, Keywords keywords, IntToDoubleFunction factor) {
    ScoredSet above = hits.first(Feedback.SOURCES);
    ScoredSet sources =
        new ScoredSet(
            Ints.concat(above.members(), first.members()),
            Doubles.concat(above.scores(), first.scores()));
    TextConcept likely = Feedback.of(hits.reading, keywords, hits.corpus, sources);
    if (likely.query().wanted().isEmpty()) {
      return first;
    }
    feedback = TextScorer.of(hits.evaluator, likely, hits.corpus, TextScorer.Reach.OWN_TEXT);
    int[] again = RoaringBitmap.bitmapOfUnordered(first.first(FEEDBACK_DEPTH).members()).toArray();
    double[] gains = feedback.scores(again);
    double[] scores = new double[first.size()];
    for (int i = 0; i < scores.length; i++) {
      int at = Arrays.binarySearch(again, first.members()[i]);
      scores[i] =
          (1 - FEEDBACK) * first.scores()[i]
              + (at < 0 ? 0 : FEEDBACK * gains[at] * factor.applyAsDouble(again[at]));
      if (at >= 0 && gains[at] > 0) {
        gained.add(again[at]);
      }
    }
    return new ScoredSet(first.members(), scores);
  }

  public TextConcept text() {
    return root.text();
  }

  /** Returns the terms of the query, with the spellings that were guessed. */
  public List<QueryTerm> terms() {
    return terms;
  }

  /** Returns the results in order, but for the first so many. */
  public Page after(int skipped) {
    if (best.size() == 0) {
      return new Page(List.of(), null);
    }
    int[] members = best.members();
    RoaringBitmap needed = RoaringBitmap.bitmapOf(members[0]);
    Arrays.stream(members).skip(skipped).forEach(needed::add);
    List<TextMatch> matches = scorer.matches(needed.toArray());
    List<Ranked> results = new ArrayList<>();
    for (int i = skipped; i < members.length; i++) {
      int member = members[i];
      TextMatch match = matches.get(needed.rank(member) - 1);
      results.add(
          new Ranked(
              member, best.scores()[i], Shortfall.reason(terms, match), () -> explain(member)));
    }
    return new Page(
        results, correction(members[0], matches.get(needed.rank(members[0]) - 1)).orElse(null));
  }

  private Optional<String> correction(int first, TextMatch match) {
    double ofHits = hits.total() == 0 ? 0 : hits.first(1).scores()[0];
    // One who has typed a name has meant it. Hits that only mention the words may be chance.
    return ofHits >= Bonus.SAME_LETTERS.score
        ? Optional.empty()
        : Shortfall.correction(
            hits.reading,
            root.text(),
            terms,
            first,
            match,
            hits.total() == 0 || (ofHits < Bonus.NAMED.score && match.bonus() == Bonus.NAME_START));
  }

  private Explanation explain(int member) {
    Explanation words =
        Explanation.sum(
            hits.evaluator.describe(root.matching()) + " in part", scorer.explain(member));
    if (feedback != null) {
      List<Explanation> parts = new ArrayList<>(List.of(words.times(1 - FEEDBACK)));
      if (gained.contains(member)) {
        parts.add(
            Explanation.sum("the words of the best results", feedback.explain(member))
                .times(FEEDBACK));
      }
      words = Explanation.sum("with feedback", parts);
    }
    ConceptTree structure = root.structure();
    if (TreeScorer.hasText(structure)) {
      Explanation rest = hits.scorer.explain(structure, member);
      words =
          new Explanation(
              words.score() * rest.score(), "and, the product of", List.of(words, rest));
    }
    return hits.withPrior(member, words);
  }
}
