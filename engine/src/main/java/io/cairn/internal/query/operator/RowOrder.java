package io.cairn.internal.query.operator;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.query.expr.TermOrder;
import org.jspecify.annotations.Nullable;

/**
 * The order of some stored rows, found by a merge sort. It sorts pairs of an abbreviated key and a
 * row by the keys alone, and then each run of equal keys by its terms. It reads and writes the
 * pairs in runs, which suits memory that may be paged out. The halves of a large table are sorted
 * on two threads.
 */
final class RowOrder {
  private static final long ROWS_FOR_TWO_THREADS = 1 << 15;

  private final RowStore rows;
  private final boolean[] descends;
  private final Longs pairs;
  private final Longs spare;

  private RowOrder(Scratch scratch, RowStore rows, boolean[] descends) {
    this.rows = rows;
    this.descends = descends;
    this.pairs = new Longs(scratch);
    this.spare = new Longs(scratch);
    pairs.reserve(2 * rows.size());
    spare.reserve(2 * rows.size());
  }

  /** Sorts rows by all their columns, of which {@code descends} tells the direction. */
  static RowOrder of(Execution execution, RowStore rows, boolean[] descends) {
    RowOrder sorted = new RowOrder(execution.scratch(), rows, descends);
    long size = rows.size();
    Sorter own = sorted.new Sorter(execution);
    Sorter other = size < ROWS_FOR_TWO_THREADS ? null : sorted.new Sorter(execution.fork());
    inHalves(own, other, size / 2, size, Sorter::sortByKeys);
    own.merge(sorted.spare, sorted.pairs, 0, size / 2, size, false);
    inHalves(own, other, size == 0 ? 0 : sorted.endOfRun(size / 2, size), size, Sorter::breakTies);
    sorted.spare.release();
    return sorted;
  }

  private interface Work {
    void on(Sorter sorter, long from, long to);
  }

  private static void inHalves(
      Sorter own, @Nullable Sorter other, long middle, long end, Work work) {
    if (other == null) {
      work.on(own, 0, middle);
      work.on(own, middle, end);
      return;
    }
    try (SideTask half = SideTask.start(other.execution, () -> work.on(other, middle, end))) {
      work.on(own, 0, middle);
      half.finish(own.reading);
    }
  }

  private long endOfRun(long from, long limit) {
    long end = from + 1;
    while (end < limit && pairs.get(2 * end) == pairs.get(2 * from)) {
      end++;
    }
    return end;
  }

  static long prefix(TermOrder order, long id, boolean descends) {
    return descends ? ~order.prefix(id) : order.prefix(id);
  }

  static int compare(TermOrder order, long one, long other, boolean descends) {
    if (one == other) {
      return 0;
    }
    return descends ? order.compare(other, one) : order.compare(one, other);
  }

  /** Returns the row that has a rank. */
  long row(long rank) {
    return pairs.get(2 * rank + 1);
  }

  void release() {
    pairs.release();
  }

  /** What one thread sorts with. */
  private final class Sorter {
    private final Execution execution;
    private final ReadContext reading;
    private final TermOrder order;

    Sorter(Execution execution) {
      this.execution = execution;
      this.reading = execution.reading();
      this.order = new TermOrder(execution.terms());
    }

    /**
     * Puts the pairs of the rows in [from, to) into the spare array, in the order of their keys.
     */
    void sortByKeys(long from, long to) {
      for (long row = from; row < to; row++) {
        reading.tick();
        pairs.set(2 * row, prefix(order, rows.get(row, 0), descends[0]));
        pairs.set(2 * row + 1, row);
      }
      copy(pairs, spare, from, to);
      sort(pairs, spare, from, to, false);
    }

    /** Rows often come in the order of their later columns, and then one pass shows that. */
    void breakTies(long first, long last) {
      for (long from = first, to; from < last; from = to) {
        to = endOfRun(from, last);
        long ordered = from + 1;
        while (ordered < to && !precedes(pairs, ordered, ordered - 1)) {
          ordered++;
        }
        if (ordered < to) {
          copy(pairs, spare, from, to);
          sort(spare, pairs, from, to, true);
        }
      }
    }

    private void copy(Longs source, Longs target, long from, long to) {
      for (long at = 2 * from; at < 2 * to; at++) {
        target.set(at, source.get(at));
      }
    }

    /** Sorts pairs that both arrays have, into {@code target}. */
    private void sort(Longs work, Longs target, long from, long to, boolean byTerms) {
      if (to - from > 1) {
        long middle = (from + to) >>> 1;
        sort(target, work, from, middle, byTerms);
        sort(target, work, middle, to, byTerms);
        merge(work, target, from, middle, to, byTerms);
      }
    }

    void merge(Longs source, Longs target, long from, long middle, long to, boolean byTerms) {
      long left = from;
      long right = middle;
      for (long at = from; at < to; at++) {
        reading.tick();
        boolean takesRight =
            left == middle
                || (right < to
                    && (byTerms
                        ? precedes(source, right, left)
                        : source.get(2 * right) < source.get(2 * left)));
        long next = takesRight ? right++ : left++;
        target.set(2 * at, source.get(2 * next));
        target.set(2 * at + 1, source.get(2 * next + 1));
      }
    }

    private boolean precedes(Longs source, long one, long other) {
      int sign = 0;
      for (int column = 0; sign == 0 && column < descends.length; column++) {
        sign =
            compare(
                order,
                rows.get(source.get(2 * one + 1), column),
                rows.get(source.get(2 * other + 1), column),
                descends[column]);
      }
      return sign < 0;
    }
  }
}
