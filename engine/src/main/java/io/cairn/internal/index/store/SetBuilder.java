package io.cairn.internal.index.store;

import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;
import org.roaringbitmap.BitSetUtil;
import org.roaringbitmap.RoaringBitmap;

/**
 * Gathers numbers, in any order and with repeats, into a set. It lists them while they are few, and
 * turns to the paper's bit vector once that is the cheaper of the two.
 */
public final class SetBuilder {
  private final int limit;
  private final int mostListed;
  private int[] listed = new int[16];
  private int size;
  private long[] bits = {};

  public SetBuilder(IndexView view) {
    this.limit = view.numberLimit();
    this.mostListed = Math.max(64, limit >>> 8);
  }

  public void add(int number) {
    if (size < mostListed) {
      listed = ArrayUtil.grow(listed, size + 1);
      listed[size++] = number;
      return;
    }
    if (bits.length == 0) {
      bits = new long[(limit + 63) >>> 6];
      for (int i = 0; i < size; i++) {
        bits[listed[i] >>> 6] |= 1L << listed[i];
      }
    }
    bits[number >>> 6] |= 1L << number;
  }

  public void add(Neighbours neighbours) {
    for (int i = 0; i < neighbours.size(); i++) {
      add(neighbours.get(i));
    }
  }

  public RoaringBitmap build() {
    if (bits.length > 0) {
      return BitSetUtil.bitmapOf(bits);
    }
    Arrays.sort(listed, 0, size);
    RoaringBitmap set = new RoaringBitmap();
    set.addN(listed, 0, size);
    return set;
  }
}
