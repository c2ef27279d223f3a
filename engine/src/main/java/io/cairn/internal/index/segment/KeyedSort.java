package io.cairn.internal.index.segment;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** A merge sort of indexes by their keys. What is in order already costs one comparison each. */
final class KeyedSort {
  private final long[] keys;
  private final int[] indexes;
  private final long[] spareKeys;
  private final int[] spareIndexes;
  private final IntBinaryOperator tieBreak;

  private KeyedSort(long[] keys, int count, IntBinaryOperator tieBreak) {
    this.keys = Arrays.copyOf(keys, count);
    this.indexes = new int[count];
    this.spareKeys = new long[count];
    this.spareIndexes = new int[count];
    this.tieBreak = tieBreak;
    Arrays.setAll(indexes, index -> index);
  }

  /** Returns the indexes below {@code count} by unsigned key, and then by a comparison of them. */
  static int[] order(long[] keys, int count, IntBinaryOperator tieBreak) {
    KeyedSort sort = new KeyedSort(keys, count, tieBreak);
    for (int width = 1; width < count; width *= 2) {
      for (int from = 0; from + width < count; from += 2 * width) {
        sort.merge(from, from + width, Math.min(count, from + 2 * width));
      }
    }
    return sort.indexes;
  }

  private void merge(int from, int middle, int to) {
    if (!precedes(middle, keys[middle - 1], indexes[middle - 1])) {
      return;
    }
    int length = middle - from;
    System.arraycopy(keys, from, spareKeys, 0, length);
    System.arraycopy(indexes, from, spareIndexes, 0, length);
    for (int left = 0, right = middle, at = from; left < length; at++) {
      if (right < to && precedes(right, spareKeys[left], spareIndexes[left])) {
        keys[at] = keys[right];
        indexes[at] = indexes[right++];
      } else {
        keys[at] = spareKeys[left];
        indexes[at] = spareIndexes[left++];
      }
    }
  }

  private boolean precedes(int at, long key, int index) {
    return keys[at] != key
        ? Long.compareUnsigned(keys[at], key) < 0
        : tieBreak.applyAsInt(indexes[at], index) < 0;
  }
}
