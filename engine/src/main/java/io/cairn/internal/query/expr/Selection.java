package io.cairn.internal.query.expr;

import io.cairn.internal.query.batch.Batch;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Those rows of a batch for which a part of an expression is needed. */
final class Selection {
  private final Batch batch;

  /** The ascending indexes of the rows, or null for all. */
  private final int @Nullable [] rows;

  private final int size;

  Selection(Batch batch) {
    this(batch, null, batch.size());
  }

  private Selection(Batch batch, int @Nullable [] rows, int size) {
    this.batch = batch;
    this.rows = rows;
    this.size = size;
  }

  int size() {
    return size;
  }

  Batch whole() {
    return batch;
  }

  int rowOfWhole(int index) {
    return rows == null ? index : rows[index];
  }

  Batch toBatch() {
    return rows == null ? batch : batch.gather(rows, size);
  }

  long[] column(int slot) {
    long[] column = batch.column(slot);
    if (rows == null) {
      return column;
    }
    long[] some = new long[size];
    for (int i = 0; i < size; i++) {
      some[i] = column[rows[i]];
    }
    return some;
  }

  /** Returns the rows at the first {@code count} of some ascending indexes into this selection. */
  Selection narrow(int[] indexes, int count) {
    if (count == size) {
      return this;
    }
    int[] fewer = new int[count];
    for (int i = 0; i < count; i++) {
      fewer[i] = rowOfWhole(indexes[i]);
    }
    return new Selection(batch, fewer, count);
  }

  /** Returns so many rows from an index on. */
  Selection range(int from, int count) {
    return count == size ? this : narrow(IntStream.range(from, from + count).toArray(), count);
  }
}
