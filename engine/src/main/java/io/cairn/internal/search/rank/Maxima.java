package io.cairn.internal.search.rank;

import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/** Gathers pairs of a count and a length, and keeps those that no other beats in both. */
final class Maxima {
  private static final int[] NONE = {};

  private int[] pairs = NONE;
  private int size;

  void add(int count, long longLength) {
    int length = (int) Math.min(Integer.MAX_VALUE, longLength);
    int at = 0;
    while (at < size && pairs[at] < count) {
      at += 2;
    }
    if (count == 0 || (at < size && pairs[at + 1] <= length)) {
      return;
    }
    int from = at;
    while (from > 0 && pairs[from - 1] >= length) {
      from -= 2;
    }
    int to = at < size && pairs[at] == count ? at + 2 : at;
    pairs = ArrayUtil.grow(pairs, size + 2);
    System.arraycopy(pairs, to, pairs, from + 2, size - to);
    pairs[from] = count;
    pairs[from + 1] = length;
    size += from + 2 - to;
  }

  /** Returns each count followed by its length. Both ascend. */
  int[] pairs() {
    return size == 0 ? NONE : Arrays.copyOf(pairs, size);
  }
}
