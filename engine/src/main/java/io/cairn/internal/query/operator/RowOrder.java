package io.cairn.internal.query.operator;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.query.expr.TermOrder;

/**
 * The order of some stored rows, found by a merge sort. It moves pairs of a row and an abbreviated
 * key, and looks at the terms only where two keys tie. It reads and writes the pairs in runs, which
 * suits memory that may be paged out. The halves of a large table are sorted on two threads.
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
    Sorter own = sorted.new Sorter(execution.terms());
    long size = rows.size();
    if (size < ROWS_FOR_TWO_THREADS) {
      own.sort(sorted.spare, sorted.pairs, 0, size);
    } else {
      Sorter other = sorted.new Sorter(execution.fork().terms());
      try (SideTask half =
          SideTask.start(() -> other.sort(sorted.pairs, sorted.spare, size / 2, size))) {
        own.sort(sorted.pairs, sorted.spare, 0, size / 2);
        half.finish();
      }
      own.merge(sorted.spare, sorted.pairs, 0, size / 2, size);
    }
    sorted.spare.release();
    return sorted;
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
    private final ReadContext reading;
    private final TermOrder order;

    Sorter(Terms terms) {
      this.reading = terms.reading();
      this.order = new TermOrder(terms);
    }

    /** Puts the pairs of the rows in [from, to) into {@code target}, in order. */
    void sort(Longs work, Longs target, long from, long to) {
      if (to - from == 1) {
        target.set(2 * from, prefix(order, rows.get(from, 0), descends[0]));
        target.set(2 * from + 1, from);
      } else if (to > from) {
        long middle = (from + to) >>> 1;
        sort(target, work, from, middle);
        sort(target, work, middle, to);
        merge(work, target, from, middle, to);
      }
    }

    void merge(Longs source, Longs target, long from, long middle, long to) {
      long left = from;
      long right = middle;
      for (long at = from; at < to; at++) {
        reading.tick();
        long next =
            right == to || (left < middle && !precedes(source, right, left)) ? left++ : right++;
        target.set(2 * at, source.get(2 * next));
        target.set(2 * at + 1, source.get(2 * next + 1));
      }
    }

    private boolean precedes(Longs source, long one, long other) {
      int sign = Long.compare(source.get(2 * one), source.get(2 * other));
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
