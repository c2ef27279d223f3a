package io.cairn.internal.search.rank;

import io.cairn.internal.facts.ScoredSet;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.LongHeap;

/** Keeps the best scores that it is given, and all that tie with the last of them. */
final class TopCollector {
  final int count;
  private final LongHeap highest;
  private int[] members = new int[16];
  private double[] scores = new double[16];
  private int size;
  private double threshold;

  TopCollector(int count) {
    this.count = count;
    this.highest = new LongHeap(Math.min(count, 1024));
  }

  /** Returns the least score that can still be among the best. */
  double threshold() {
    return threshold;
  }

  private boolean isFull() {
    return highest.size() == count;
  }

  void offer(int member, double score) {
    offer(member, score, score);
  }

  /**
   * Takes those of some members whose score, before it is scaled by a factor, is at least so much.
   */
  void offerAll(int[] some, double[] theirs, IntToDoubleFunction factor, double least) {
    for (int i = 0; i < some.length; i++) {
      if (theirs[i] >= Math.max(least, threshold)) {
        offer(some[i], theirs[i] * factor.applyAsDouble(some[i]));
      }
    }
  }

  /** Takes a member whose score lies between two bounds. It is kept with the upper one. */
  void offer(int member, double least, double score) {
    if (score < threshold) {
      return;
    }
    if (size == members.length) {
      dropBeaten();
      members = ArrayUtil.grow(members, 2 * size);
      scores = Arrays.copyOf(scores, members.length);
    }
    members[size] = member;
    scores[size++] = score;
    // The bits of a double that is not negative sort as it does.
    if (!isFull()) {
      highest.push(Double.doubleToLongBits(least));
    } else if (least > threshold) {
      highest.updateTop(Double.doubleToLongBits(least));
    }
    threshold = isFull() ? Double.longBitsToDouble(highest.top()) : 0;
  }

  private void dropBeaten() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (scores[i] >= threshold) {
        members[kept] = members[i];
        scores[kept++] = scores[i];
      }
    }
    size = kept;
  }

  /** Returns the best in the order of their numbers, in which the index is quickest to read. */
  ScoredSet result() {
    dropBeaten();
    long[] order = new long[size];
    Arrays.setAll(order, i -> (long) members[i] << Integer.SIZE | i);
    Arrays.sort(order);
    int[] indexes = new int[size];
    Arrays.setAll(indexes, i -> (int) order[i]);
    return new ScoredSet(members, scores).select(indexes);
  }
}
