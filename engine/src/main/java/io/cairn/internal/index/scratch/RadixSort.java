package io.cairn.internal.index.scratch;

/**
 * A stable sort of rows of ints, by their least significant digit first. It reads and writes
 * scratch memory only in runs, which is fast and suits memory that may be paged out.
 */
final class RadixSort {
  private static final int MAX_DIGIT_BITS = 11;
  private static final int ROWS_A_READ = 1024;
  private static final int MOST_ROWS_A_WRITE = 32;

  private interface RunVisitor {
    /** Takes the rows that fill the first {@code length} ints of {@code run}. */
    void visit(int length);
  }

  private final long size;
  private final int width;
  private final int[] run;
  private Ints rows;
  private Ints spare;
  private int min;
  private int max;
  private boolean sorted;

  RadixSort(Scratch scratch, Ints rows, long size, int width) {
    this.rows = rows;
    this.spare = new Ints(scratch);
    this.size = size;
    this.width = width;
    this.run = new int[(int) Math.min(size, ROWS_A_READ) * width];
  }

  /** Sorts, and returns the memory that then holds the rows. */
  Ints sortBy(int[] columns) {
    for (int i = columns.length - 1; i >= 0; i--) {
      survey(columns[i]);
      if (sorted) {
        continue;
      }
      int bits = Integer.SIZE - Integer.numberOfLeadingZeros(max - min);
      int widest = Math.min(MAX_DIGIT_BITS, Long.SIZE - Long.numberOfLeadingZeros(size));
      int passes = (bits + widest - 1) / widest;
      int digitBits = (bits + passes - 1) / passes;
      for (int shift = 0; shift < bits; shift += digitBits) {
        distribute(columns[i], shift, 1 << digitBits);
      }
    }
    spare.release();
    return rows;
  }

  private void survey(int column) {
    min = Integer.MAX_VALUE;
    max = 0;
    sorted = true;
    forEachRun(
        length -> {
          for (int at = column; at < length; at += width) {
            sorted &= run[at] >= max;
            min = Math.min(min, run[at]);
            max = Math.max(max, run[at]);
          }
        });
  }

  private void distribute(int column, int shift, int digits) {
    int base = min;
    long[] next = new long[digits + 1];
    forEachRun(
        length -> {
          for (int at = column; at < length; at += width) {
            next[(((run[at] - base) >>> shift) & (digits - 1)) + 1] += width;
          }
        });
    for (int digit = 0; digit < digits; digit++) {
      next[digit + 1] += next[digit];
    }
    spare.reserve(size * width);
    // Each digit gathers a few rows before they are written together.
    int room = width * (int) Math.min(MOST_ROWS_A_WRITE, 2 + size / digits);
    int[] gathered = new int[digits * room];
    int[] filled = new int[digits];
    forEachRun(
        length -> {
          for (int at = 0; at < length; at += width) {
            int digit = ((run[at + column] - base) >>> shift) & (digits - 1);
            int to = digit * room + filled[digit];
            for (int i = 0; i < width; i++) {
              gathered[to + i] = run[at + i];
            }
            filled[digit] += width;
            if (filled[digit] == room) {
              spare.write(next[digit], gathered, digit * room, room);
              next[digit] += room;
              filled[digit] = 0;
            }
          }
        });
    for (int digit = 0; digit < digits; digit++) {
      spare.write(next[digit], gathered, digit * room, filled[digit]);
    }
    Ints emptied = rows;
    rows = spare;
    spare = emptied;
  }

  private void forEachRun(RunVisitor visitor) {
    for (long at = 0; at < size * width; at += run.length) {
      int length = (int) Math.min(run.length, size * width - at);
      rows.read(at, run, length);
      visitor.visit(length);
    }
  }
}
