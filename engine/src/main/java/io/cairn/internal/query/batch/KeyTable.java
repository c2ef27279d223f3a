package io.cairn.internal.query.batch;

import io.cairn.CairnException;
import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;

/** Numbers the distinct tuples of some longs from 0, in order of arrival, within scratch memory. */
public final class KeyTable {
  /** What {@link #find} gives a tuple that is not there. */
  public static final int ABSENT = -1;

  private final Scratch scratch;
  private final int width;
  private final Longs keys;

  /** Open addressing. A cell holds a tuple's hash above its number plus one, or 0 if it is free. */
  private Longs cells;

  private long mask = 15;
  private int size;

  public KeyTable(Scratch scratch, int width) {
    this.scratch = scratch;
    this.width = width;
    this.keys = new Longs(scratch);
    this.cells = new Longs(scratch);
    cells.reserve(mask + 1);
  }

  public int size() {
    return size;
  }

  public long key(int number, int column) {
    return keys.get((long) number * width + column);
  }

  /** Returns the number of each of the first rows of some columns, and adds those that are new. */
  public int[] add(long[][] columns, int rows) {
    return lookUp(columns, rows, true);
  }

  public int[] find(long[][] columns, int rows) {
    return lookUp(columns, rows, false);
  }

  private int[] lookUp(long[][] columns, int rows, boolean adds) {
    long[] hashes = new long[rows];
    for (long[] column : columns) {
      for (int row = 0; row < rows; row++) {
        long mixed = (hashes[row] ^ column[row]) * 0x9E3779B97F4A7C15L;
        hashes[row] = mixed ^ (mixed >>> 29);
      }
    }
    int[] numbers = new int[rows];
    for (int row = 0; row < rows; row++) {
      numbers[row] = lookUp(columns, row, (hashes[row] * 0xD1B54A32D192ED03L) >>> 32, adds);
    }
    return numbers;
  }

  private int lookUp(long[][] columns, int row, long hash, boolean adds) {
    long place = hash & mask;
    for (long cell; (cell = cells.get(place)) != 0; place = (place + 1) & mask) {
      if (cell >>> 32 == hash && matches((int) cell - 1, columns, row)) {
        return (int) cell - 1;
      }
    }
    return adds ? insert(columns, row, hash, place) : ABSENT;
  }

  private boolean matches(int number, long[][] columns, int row) {
    for (int column = 0; column < width; column++) {
      if (key(number, column) != columns[column][row]) {
        return false;
      }
    }
    return true;
  }

  private int insert(long[][] columns, int row, long hash, long place) {
    if (size == Integer.MAX_VALUE - 1) {
      throw new CairnException(
          CairnException.Kind.QUERY,
          "a query can group, join or tell apart at most " + size + " different rows");
    }
    keys.reserve((size + 1L) * width);
    for (int column = 0; column < width; column++) {
      keys.set((long) size * width + column, columns[column][row]);
    }
    cells.set(place, hash << 32 | ++size);
    if (2L * size > mask) {
      rehash();
    }
    return size - 1;
  }

  private void rehash() {
    Longs old = cells;
    long oldCount = mask + 1;
    mask = 2 * mask + 1;
    cells = new Longs(scratch);
    cells.reserve(mask + 1);
    for (long from = 0; from < oldCount; from++) {
      long cell = old.get(from);
      if (cell != 0) {
        long place = (cell >>> 32) & mask;
        while (cells.get(place) != 0) {
          place = (place + 1) & mask;
        }
        cells.set(place, cell);
      }
    }
    old.release();
  }

  /** Lets others have the table's memory. It may not be used afterwards. */
  public void release() {
    keys.release();
    cells.release();
  }
}
