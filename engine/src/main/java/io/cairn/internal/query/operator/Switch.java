package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;

/**
 * Two ways to the same join. The first costs something for each row, and takes them until that adds
 * up to what the second costs once. So the choice needs no estimate of how many rows will come.
 */
public final class Switch implements Operator {
  private final Operator forFew;
  private final Operator forMany;
  private long rowsLeft;

  public Switch(Operator forFew, long few, Operator forMany) {
    this.forFew = forFew;
    this.rowsLeft = few;
    this.forMany = forMany;
  }

  @Override
  public Batches apply(Batch input) {
    rowsLeft -= input.size();
    return (rowsLeft >= 0 ? forFew : forMany).apply(input);
  }
}
