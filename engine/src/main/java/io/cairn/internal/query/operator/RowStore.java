package io.cairn.internal.query.operator;

import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.query.batch.Batch;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Rows that an operator holds on to, with the columns of some slots, in scratch memory. */
final class RowStore {
  private final int[] slots;
  private final Longs cells;
  private long size;

  RowStore(Scratch scratch, int[] slots) {
    this.slots = slots;
    this.cells = new Longs(scratch);
  }

  long size() {
    return size;
  }

  /** Returns an id by its row and the index of its slot. */
  long get(long row, int column) {
    return cells.get(row * slots.length + column);
  }

  void add(Batch rows) {
    cells.reserve((size + rows.size()) * slots.length);
    for (int column = 0; column < slots.length; column++) {
      long[] ids = rows.column(slots[column]);
      for (int row = 0; row < rows.size(); row++) {
        cells.set((size + row) * slots.length + column, ids[row]);
      }
    }
    size += rows.size();
  }

  /** Returns the rows whose indexes a function gives for 0, 1 and so on up to a count. */
  Batches read(long count, LongUnaryOperator index) {
    int width = Arrays.stream(slots).max().orElse(-1) + 1;
    return new Batches() {
      private long from;

      @Override
      public @Nullable Batch next() {
        int rows = (int) Math.min(Batch.MAX_ROWS, count - from);
        long[] @Nullable [] columns = new long[width][];
        for (int column = 0; column < slots.length; column++) {
          long[] ids = new long[rows];
          for (int row = 0; row < rows; row++) {
            ids[row] = get(index.applyAsLong(from + row), column);
          }
          columns[slots[column]] = ids;
        }
        from += rows;
        return rows == 0 ? null : new Batch(columns, rows);
      }
    };
  }

  void release() {
    cells.release();
  }
}
