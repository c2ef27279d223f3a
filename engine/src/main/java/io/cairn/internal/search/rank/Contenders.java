package io.cairn.internal.search.rank;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ScoredSet;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Those who may still be among the best, as a scan bounds the scores of their donors. */
final class Contenders {
  final TopCollector top;

  /** The only donors that matter, if they are at hand. */
  final @Nullable RoaringBitmap donors;

  private final @Nullable Extent allowed;
  private final IntToDoubleFunction factor;
  private final Inheritance inheritance;

  /** Those who have been offered with bounds, and those whose score is known exactly. */
  private final RoaringBitmap offered = new RoaringBitmap();

  private final RoaringBitmap settled = new RoaringBitmap();

  /**
   * Starts with no one.
   *
   * @param allowed the set that they are in, or null for all who have the one term of the query in
   *     their own text
   * @param factor scales the score of each, by at most 1
   */
  Contenders(
      @Nullable Extent allowed, int count, IntToDoubleFunction factor, Inheritance inheritance) {
    this.top = new TopCollector(count);
    this.allowed = allowed;
    this.factor = factor;
    this.inheritance = inheritance;
    this.donors = allowed != null && allowed.isBuilt() ? inheritance.donorsOf(allowed.all()) : null;
  }

  /** Tells whether one who has a term only by a link or a class may contend. */
  boolean includeGraph() {
    return allowed != null;
  }

  /** Takes the final score of an allowed individual, before its factor. */
  void settle(int member, double score) {
    settled.add(member);
    if (score > 0 && score >= top.threshold()) {
      top.offer(member, score * factor.applyAsDouble(member));
    }
  }

  /** Takes the bounds on what a donor scores. They are equal only if that is its exact score. */
  void offer(int donor, double least, double most) {
    for (int heir : inheritance.heirsOf(donor)) {
      if (!settled.contains(heir) && (allowed == null || allowed.contains(heir))) {
        if (least == most && !inheritance.applies()) {
          settle(heir, most);
        } else {
          double scale = inheritance.share(heir) * factor.applyAsDouble(heir);
          // An heir fills only one of the places, however many donors it has.
          top.offer(heir, offered.checkedAdd(heir) ? least * scale : 0, most * scale);
        }
      }
    }
  }

  /** Returns the best, once a function has scored those of whom only bounds are known. */
  TopCollector resolve(Function<int[], double[]> scorer) {
    TopCollector best = new TopCollector(top.count);
    RoaringBitmap open = new RoaringBitmap();
    ScoredSet left = top.result();
    for (int i = 0; i < left.size(); i++) {
      if (settled.contains(left.members()[i])) {
        best.offer(left.members()[i], left.scores()[i]);
      } else {
        open.add(left.members()[i]);
      }
    }
    int[] members = open.toArray();
    best.offerAll(members, scorer.apply(members), factor, Double.MIN_VALUE);
    return best;
  }
}
