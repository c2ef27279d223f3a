package io.cairn.internal.query.expr;

import io.cairn.internal.query.batch.Batch;

/** The state of one aggregate for all groups. */
public interface Aggregate {
  /** Adds each row to its group. Groups are numbered from 0, and there are {@code groupCount}. */
  void add(Batch rows, int[] groups, int groupCount);

  /** Returns a lasting id, or {@link Ids#UNBOUND} for an error. A group may be empty. */
  long result(int group);
}
