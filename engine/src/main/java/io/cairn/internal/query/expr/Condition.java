package io.cairn.internal.query.expr;

import io.cairn.internal.query.batch.Batch;

/** A compiled filter. */
public interface Condition {
  /** Writes the ascending indexes of the rows for which this is true, and returns their count. */
  int select(Batch rows, int[] passed);
}
