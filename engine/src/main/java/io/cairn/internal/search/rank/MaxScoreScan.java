package io.cairn.internal.search.rank;

import com.google.common.collect.Comparators;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds the best records without scoring most of them, by Turtle and Flood's MaxScore with block
 * maxima.
 *
 * <p>In each window of documents, each term has a bound on what it can add to a score. The most
 * promising windows are read first, until none is left that can reach the best so far. In a window,
 * the weakest terms supply no documents if together they cannot reach it, and a document of the
 * other terms is dropped as soon as those that are left cannot lift it high enough. What remains
 * has a least and a greatest score, which differ mainly by its pairs. The caller scores in full
 * only those that are still in question at the end.
 */
final class MaxScoreScan {
  /** Keeps a rounding error in a sum of bounds from dropping a tie. */
  private static final double SLACK = 1e-9;

  private record Source(SegmentScorer scorer, List<TermBound> terms) {}

  private record Window(Source source, int index, double bound) {}

  private final ReadContext reading;
  private final WeightedQuery query;
  private final Candidates candidates;
  private final TopCollector top;

  /** Those who have been offered already. */
  private final RoaringBitmap done;

  /** The candidates, if they are at hand. */
  private final @Nullable RoaringBitmap listed;

  /**
   * Whether all values count alike. If not, only scoring a document tells the least that it scores.
   */
  private final boolean uniform;

  /**
   * The terms from the weakest in the window up; and of all weaker ones, the sum of the bounds and
   * the bonus that they allow.
   */
  private final int[] order;

  private final double[] below;
  private final Bonus[] bonusBelow;

  /** For each term, the bound of the pairs that it makes with weaker ones. */
  private final double[] ofPairs;

  private final WindowScores scores = new WindowScores();

  /** A guess at the least score among the best. */
  private double floor;

  MaxScoreScan(
      ReadContext reading,
      WeightedQuery query,
      Candidates candidates,
      RoaringBitmap done,
      TopCollector top,
      boolean uniform) {
    this.reading = reading;
    this.query = query;
    this.candidates = candidates;
    this.done = done;
    this.top = top;
    this.uniform = uniform;
    Extent allowed = candidates.allowed();
    this.listed = allowed != null && allowed.isBuilt() ? allowed.all() : null;
    int count = query.terms.length;
    order = IntStream.range(0, count).toArray();
    ofPairs = new double[count];
    below = new double[count + 1];
    bonusBelow = new Bonus[count + 1];
    bonusBelow[0] = Bonus.NAMED;
  }

  void run(List<SegmentScorer> scorers) throws IOException {
    List<Window> windows = new ArrayList<>();
    for (SegmentScorer scorer : scorers) {
      List<TermBound> terms = new ArrayList<>();
      for (TermCursor term : scorer.terms) {
        terms.add(term.bound(query, candidates.allowed() != null));
      }
      Source source = new Source(scorer, terms);
      for (int index = 0; index < PostingWindows.count(scorer.segment); index++) {
        reading.tick();
        if (hasCandidates(scorer.segment, index * PostingWindow.SIZE)) {
          enter(terms, index);
          windows.add(
              new Window(source, index, below[order.length] + bonusBelow[order.length].score));
        }
      }
    }
    // A scorer reads forwards only.
    if (uniform) {
      windows.sort(Comparator.comparingDouble(window -> -window.bound));
    }
    // One term's bound is mostly reached, so the best windows hold enough to look for no less at
    // first.
    floor =
        uniform && order.length == 1 && windows.size() >= top.count
            ? windows.get(top.count - 1).bound - 4 * SLACK
            : 0;
    scan(windows);
    if (top.threshold() < floor) {
      floor = 0;
      scan(windows);
    }
  }

  private void scan(List<Window> windows) throws IOException {
    for (Window window : windows) {
      if (window.bound >= needed()) {
        scan(window);
      }
    }
  }

  private double needed() {
    return Math.max(Double.MIN_VALUE, Math.max(floor, top.threshold()) - SLACK);
  }

  private boolean hasCandidates(Segment segment, int start) {
    long next = listed == null ? 0 : listed.nextValue(Keys.number(segment.key(start)));
    return next >= 0
        && next <= segment.key(Math.min(segment.recordsEnd(), start + PostingWindow.SIZE) - 1);
  }

  /** Sorts the terms by their bounds, which differ little from those of the window before. */
  private void enter(List<TermBound> terms, int window) {
    for (int i = 0; i < order.length; i++) {
      int term = order[i];
      int at = i;
      terms.get(term).enter(window);
      for (; at > 0 && isWeaker(terms, term, order[at - 1]); at--) {
        order[at] = order[at - 1];
      }
      order[at] = term;
    }
    Arrays.fill(ofPairs, 0);
    for (int p = 0; p < query.pairs.length; p++) {
      int one = query.pairs[p].first();
      int other = query.pairs[p].second();
      int weaker = isWeaker(terms, one, other) ? one : other;
      ofPairs[one + other - weaker] += terms.get(weaker).greatest > 0 ? query.pairShares[p] : 0;
    }
    for (int i = 0; i < order.length; i++) {
      TermBound term = terms.get(order[i]);
      below[i + 1] = below[i] + term.greatest + ofPairs[order[i]];
      bonusBelow[i + 1] = Comparators.min(bonusBelow[i], term.allows);
    }
  }

  private static boolean isWeaker(List<TermBound> terms, int one, int other) {
    int order = Double.compare(terms.get(one).greatest, terms.get(other).greatest);
    return order < 0 || (order == 0 && one < other);
  }

  private void scan(Window window) throws IOException {
    reading.tick();
    List<TermBound> terms = window.source.terms;
    enter(terms, window.index);
    double needed = needed();
    int last = order.length - 1;
    // One who has only the terms up to the first that supplies can have a bonus only if no stronger
    // one is essential.
    int lastEssential = last;
    while (lastEssential > 0 && !query.terms[order[lastEssential]].source().isEssential()) {
      lastEssential--;
    }
    int first = 0;
    while (first < last
        && below[first + 1] + (first < lastEssential ? 0 : bonusBelow[first + 1].score) < needed) {
      first++;
    }
    double ofLast =
        first < last || lastEssential < last
            ? 0
            : needed
                - below[last]
                - ofPairs[order[last]]
                - Math.min(Bonus.COMPLETE.score, bonusBelow[last].score);
    for (int i = last; i >= first; i--) {
      terms.get(order[i]).supply(ofLast, ofPairs[order[i]], scores);
    }

    scores.keepReaching(needed - below[first], bonusBelow[first]);
    Segment segment = window.source.scorer.segment;
    int start = window.index * PostingWindow.SIZE;
    RoaringBitmap members = listed;
    if (members != null) {
      scores.keep(place -> members.contains(Keys.number(segment.key(start + place))));
    }
    for (int i = first - 1; i >= 0 && scores.size() > 0; i--) {
      terms.get(order[i]).probe(ofPairs[order[i]], scores);
      scores.keepReaching(needed - below[i], bonusBelow[i]);
    }
    scores.sort();
    for (int i = 0; i < scores.size(); i++) {
      offer(
          window.source.scorer,
          start + scores.place(i),
          scores.least(i) - SLACK,
          scores.most(i, Bonus.NAMED) + SLACK);
    }
    scores.clear();
  }

  private void offer(SegmentScorer scorer, int doc, double least, double most) throws IOException {
    if (most < top.threshold() || !scorer.segment.isLive(doc)) {
      return;
    }
    reading.tick();
    int number = Keys.number(scorer.segment.key(doc));
    Extent allowed = candidates.allowed();
    if (!done.checkedAdd(number)
        || (allowed != null && listed == null && !allowed.contains(number))) {
      return;
    }
    double factor = candidates.factor().applyAsDouble(number);
    if (uniform) {
      top.offer(number, Math.max(0, least) * factor, most * factor);
    } else if (scorer.read(doc, number, null)) {
      top.offer(number, query.score(scorer.evidence, Bonus.NONE) * factor);
    }
  }
}
