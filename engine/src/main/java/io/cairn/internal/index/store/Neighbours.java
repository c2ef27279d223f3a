package io.cairn.internal.index.store;

import io.cairn.internal.index.format.Keys;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A position list with its addresses resolved: individuals in ascending order, each with the graph
 * of its statement. One that is a neighbour in several graphs occurs once for each. It is a window
 * on shared arrays.
 */
public final class Neighbours {
  public static final Neighbours NONE = new Neighbours(new int[0], null, 0, 0);

  /** Up to this ratio of lengths, two lists are intersected by reading both whole. */
  private static final int MERGE_RATIO = 2;

  private final int[] numbers;
  private final int @Nullable [] graphs;
  private final int from;
  private final int to;

  Neighbours(int[] numbers, int @Nullable [] graphs, int from, int to) {
    this.numbers = numbers;
    this.graphs = graphs;
    this.from = from;
    this.to = to;
  }

  /** Wraps the first {@code size} of some distinct, ascending numbers. */
  public static Neighbours of(int[] numbers, int size) {
    return new Neighbours(numbers, null, 0, size);
  }

  public static Neighbours of(RoaringBitmap set) {
    int[] numbers = set.toArray();
    return of(numbers, numbers.length);
  }

  public int size() {
    return to - from;
  }

  public int get(int index) {
    return numbers[from + index];
  }

  public int graph(int index) {
    return graphs == null ? Keys.DEFAULT_GRAPH : graphs[from + index];
  }

  /** Returns false if all statements are known to be in the default graph. */
  public boolean mayNameGraphs() {
    return graphs != null;
  }

  public boolean contains(int number) {
    // No branch depends on the numbers, so the processor overlaps one search with the next.
    int low = from;
    for (int length = to - from; length > 1; length -= length >>> 1) {
      int half = length >>> 1;
      low += half & ((numbers[low + half] - number - 1) >> 31);
    }
    return from < to && numbers[low] == number;
  }

  /** Returns the numbers in either of two lists that have no repeats. */
  public Neighbours union(Neighbours other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? other : this;
    }
    Neighbours longer = size() < other.size() ? other : this;
    Neighbours shorter = size() < other.size() ? this : other;
    int[] merged = new int[size() + other.size()];
    int count = 0;
    int copied = 0;
    for (int i = 0; i <= shorter.size(); i++) {
      int end = i < shorter.size() ? longer.advance(copied, shorter.get(i)) : longer.size();
      System.arraycopy(longer.numbers, longer.from + copied, merged, count, end - copied);
      count += end - copied;
      copied = end;
      if (i < shorter.size() && (end == longer.size() || longer.get(end) != shorter.get(i))) {
        merged[count++] = shorter.get(i);
      }
    }
    return of(merged, count);
  }

  /**
   * Returns the numbers that are also in a longer list. Neither has repeats. They are written to
   * {@code room}, which is at least as long as this list and may be what holds it.
   */
  public Neighbours intersection(Neighbours longer, int[] room) {
    int count = 0;
    if (longer.size() > MERGE_RATIO * (long) size()) {
      for (int i = from; i < to; i++) {
        if (longer.contains(numbers[i])) {
          room[count++] = numbers[i];
        }
      }
    } else {
      for (int i = from, j = longer.from; i < to && j < longer.to; ) {
        int difference = numbers[i] - longer.numbers[j];
        if (difference == 0) {
          room[count++] = numbers[i];
        }
        // No branch: which list moves on is as good as random.
        i += (difference - 1) >>> 31;
        j += (-difference - 1) >>> 31;
      }
    }
    return count == 0 ? NONE : of(room, count);
  }

  public boolean intersects(RoaringBitmap set) {
    if (size() > 64 && set.getLongCardinality() < size() / 16) {
      return set.stream().anyMatch(this::contains);
    }
    for (int i = from; i < to; i++) {
      if (set.contains(numbers[i])) {
        return true;
      }
    }
    return false;
  }

  /** Returns the first index from {@code start} on whose number is at least {@code number}. */
  public int advance(int start, int number) {
    int low = from + start;
    if (low >= to || numbers[low] >= number) {
      return start;
    }
    int step = 1;
    while (low + step < to && numbers[low + step] < number) {
      low += step;
      step <<= 1;
    }
    int high = Math.min(to, low + step);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (numbers[middle] < number) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - from;
  }
}
