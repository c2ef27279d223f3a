package io.cairn.internal.search.rank;

import com.google.common.collect.Comparators;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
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

  /** For each place in the top, so many documents are scored to get a first threshold. */
  private static final int SAMPLED = 8;

  private record Source(SegmentScorer scorer, List<TermBound> terms) {}

  private record Window(Source source, int index, double bound) {}

  private final ReadContext reading;
  private final WeightedQuery query;
  private final Contenders contenders;
  private final TopCollector top;

  /**
   * Whether all values count alike. If not, only scoring a document tells the least that it scores.
   */
  private final boolean uniform;

  /**
   * Whether bounds that meet are the score to the last bit, as they are if no sum is rounded in
   * another order.
   */
  private final boolean exact;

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

  MaxScoreScan(ReadContext reading, WeightedQuery query, Contenders contenders, boolean uniform) {
    this.reading = reading;
    this.query = query;
    this.contenders = contenders;
    this.top = contenders.top;
    this.uniform = uniform;
    this.exact =
        query.terms.length == 1
            && query.terms[0].forms().stream().allMatch(form -> form.spelling().factor() == 1);
    int count = query.terms.length;
    order = IntStream.range(0, count).toArray();
    ofPairs = new double[count];
    below = new double[count + 1];
    bonusBelow = new Bonus[count + 1];
    bonusBelow[0] = Bonus.NAMED;
  }

  void run(List<SegmentScorer> scorers) throws IOException {
    if (query.terms.length == 0) {
      return;
    }
    List<Window> windows = new ArrayList<>();
    for (SegmentScorer scorer : scorers) {
      List<TermBound> terms = new ArrayList<>();
      for (TermCursor term : scorer.terms) {
        terms.add(term.bound(query, contenders.includeGraph()));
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
    if (uniform && order.length > 1 && windows.size() > 1) {
      sample(windows);
    }
    scan(windows);
    if (top.threshold() < floor) {
      floor = 0;
      scan(windows);
    }
  }

  /**
   * Scores some documents of the strongest terms. With no threshold, all terms would supply all of
   * theirs.
   */
  private void sample(List<Window> windows) throws IOException {
    long left = (long) SAMPLED * top.count;
    for (int i = 0; i < windows.size() && left > 0 && windows.get(i).bound >= needed(); i++) {
      enter(windows.get(i).source.terms, windows.get(i).index);
      left -= scan(windows.get(i), order.length - 1);
    }
  }

  private void scan(List<Window> windows) throws IOException {
    for (Window window : windows) {
      if (window.bound >= needed()) {
        enter(window.source.terms, window.index);
        scan(window, weakestSupplier());
      }
    }
  }

  private double needed() {
    return Math.max(Double.MIN_VALUE, Math.max(floor, top.threshold()) - SLACK);
  }

  private boolean hasCandidates(Segment segment, int start) {
    RoaringBitmap listed = contenders.donors;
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

  /** Returns the first rank such that no document with only weaker terms can reach the top. */
  private int weakestSupplier() {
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
    return first;
  }

  /**
   * Reads the window that has been entered, and returns how many documents the terms from a rank on
   * supplied.
   */
  private int scan(Window window, int first) throws IOException {
    reading.tick();
    List<TermBound> terms = window.source.terms;
    double needed = needed();
    for (int i = order.length - 1; i >= first; i--) {
      double bonus = scores.hasEssentials() ? 0 : bonusWithoutName(i);
      terms
          .get(order[i])
          .supply(needed - below[i] - ofPairs[order[i]] - bonus, ofPairs[order[i]], scores);
    }

    int supplied = scores.size();
    scores.keepReaching(needed - below[first], bonusBelow[first]);
    Segment segment = window.source.scorer.segment;
    int start = window.index * PostingWindow.SIZE;
    RoaringBitmap members = contenders.donors;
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
          scores.least(i),
          scores.most(i, Bonus.NAMED));
    }
    scores.clear();
    return supplied;
  }

  /**
   * Returns the greatest bonus of one who has the term of a rank, but not in a name, and no
   * stronger one.
   */
  private double bonusWithoutName(int rank) {
    return Comparators.min(
            bonusBelow[rank],
            query.terms[order[rank]].source().isEssential() ? Bonus.COMPLETE : Bonus.NAMED)
        .score;
  }

  private void offer(SegmentScorer scorer, int doc, double least, double most) throws IOException {
    if (most + SLACK < top.threshold() || !scorer.segment.isLive(doc)) {
      return;
    }
    reading.tick();
    int number = Keys.number(scorer.segment.key(doc));
    if (uniform) {
      double slack = exact && least == most ? 0 : SLACK;
      contenders.offer(number, Math.max(0, least - slack), most + slack);
    } else if (scorer.read(doc, number, null)) {
      scorer.readPairs(null);
      double score = query.score(scorer.evidence, Bonus.NONE);
      contenders.offer(number, score, score);
    }
  }
}
