package io.cairn.internal.index.scratch;

/** A table of non-negative ints in scratch memory, with a stable sort. */
public final class Tuples {
  private static final int MOST_BY_INSERTION = 24;

  private final Scratch scratch;
  private final int width;
  private Ints cells;
  private long size;

  public Tuples(Scratch scratch, int width) {
    this.scratch = scratch;
    this.width = width;
    this.cells = new Ints(scratch);
  }

  public long size() {
    return size;
  }

  public int get(long row, int column) {
    return cells.get(row * width + column);
  }

  public void set(long row, int column, int value) {
    cells.set(row * width + column, value);
  }

  /** Adds a row, for the caller to fill, and returns its index. */
  public long add() {
    cells.reserve((size + 1) * width);
    return size++;
  }

  /** Adds a row that starts with these values, and returns its index. */
  public long add(int a, int b, int c) {
    long row = add();
    set(row, 0, a);
    set(row, 1, b);
    set(row, 2, c);
    return row;
  }

  /** Adds a row that starts with these values, and returns its index. */
  public long add(int a, int b, int c, int d) {
    long row = add(a, b, c);
    set(row, 3, d);
    return row;
  }

  /** Drops the rows from {@code newSize} on. */
  public void truncate(long newSize) {
    size = newSize;
  }

  /** Returns the first row in [from, to) that has another value than row {@code from}. */
  public long endOfRun(long from, long to, int column) {
    int value = get(from, column);
    long end = from + 1;
    while (end < to && get(end, column) == value) {
      end++;
    }
    return end;
  }

  /** Returns the first row whose value is at least {@code value}, in a sorted column. */
  public long lowerBound(int column, int value) {
    long low = 0;
    long high = size;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (get(middle, column) < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Sorts by the given columns, the first counting most; equal rows keep their order. */
  public void sortBy(int... columns) {
    if (size <= MOST_BY_INSERTION) {
      sortRange(0, size, columns);
    } else {
      cells = new RadixSort(scratch, cells, size, width).sortBy(columns);
    }
  }

  /** Sorts the rows in [from, to) as {@link #sortBy} does. It is quick on a few rows. */
  public void sortRange(long from, long to, int... columns) {
    if (to - from > MOST_BY_INSERTION) {
      Tuples range = new Tuples(scratch, width);
      range.size = to - from;
      range.cells.reserve(range.size * width);
      copy(cells, from * width, range.cells, 0, range.size * width);
      range.sortBy(columns);
      copy(range.cells, 0, cells, from * width, range.size * width);
      range.release();
      return;
    }
    for (long next = from + 1; next < to; next++) {
      for (long row = next; row > from && precedes(row, row - 1, columns); row--) {
        for (int column = 0; column < width; column++) {
          int value = get(row, column);
          set(row, column, get(row - 1, column));
          set(row - 1, column, value);
        }
      }
    }
  }

  private boolean precedes(long a, long b, int[] columns) {
    for (int column : columns) {
      if (get(a, column) != get(b, column)) {
        return get(a, column) < get(b, column);
      }
    }
    return false;
  }

  private static void copy(Ints source, long from, Ints target, long to, long count) {
    for (long i = 0; i < count; i++) {
      target.set(to + i, source.get(from + i));
    }
  }

  /** Empties the table and lets others have its memory. */
  public void release() {
    cells.release();
    size = 0;
  }
}
