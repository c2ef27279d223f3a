package io.cairn.internal.query.expr;

import io.cairn.internal.query.batch.Batch;

/** A compiled expression. */
public interface Expression {
  /**
   * Returns an id for each row, which lasts as long as the query: {@link Ids#UNBOUND} for an error.
   * The array may be longer than the batch, and must not be changed.
   */
  long[] evaluate(Batch rows);
}
