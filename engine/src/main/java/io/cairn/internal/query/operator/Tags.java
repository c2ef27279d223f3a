package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;
import java.util.BitSet;
import java.util.stream.LongStream;

/**
 * How a batch goes through another operand as a whole: each row is tagged with its index, in a slot
 * of its own. Operators keep the order of their input, so the tags come out sorted.
 *
 * @param read the slots that the operand looks at. No others are given to it.
 */
public record Tags(int slot, BitSet read) {
  private static final long[] INDEXES = LongStream.range(0, Batch.MAX_ROWS).toArray();

  Batch tagged(Batch rows) {
    return rows.only(read).with(slot, INDEXES);
  }

  int of(Batch results, int row) {
    return (int) results.column(slot)[row];
  }
}
