package io.cairn.internal.store;

import io.cairn.internal.format.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A position list with its addresses resolved: individuals in ascending order, each with the graph
 * of its statement. One that is a neighbour in several graphs occurs once for each. It is a window
 * on shared arrays.
 */
public final class Neighbours {
  public static final Neighbours NONE = new Neighbours(new int[0], null, 0, 0);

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
    return Arrays.binarySearch(numbers, from, to, number) >= 0;
  }

  /** Returns the numbers in either of two lists that have no repeats. */
  public Neighbours union(Neighbours other) {
    if (size() == 0 || other.size() == 0) {
      return size() == 0 ? other : this;
    }
    int[] merged = new int[size() + other.size()];
    int count = 0;
    for (int i = 0, j = 0; i < size() || j < other.size(); ) {
      int mine = i < size() ? get(i) : Integer.MAX_VALUE;
      int theirs = j < other.size() ? other.get(j) : Integer.MAX_VALUE;
      merged[count++] = Math.min(mine, theirs);
      i += mine <= theirs ? 1 : 0;
      j += theirs <= mine ? 1 : 0;
    }
    return of(merged, count);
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
