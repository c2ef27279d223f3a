package io.cairn.internal.query.expr;

/** What an aggregate does with the values of its one expression, for all groups. */
interface Reduction {
  /** Makes room for the groups below a number. */
  void reserve(int groupCount);

  /** Adds values, which may be unbound or be the arena's, each to its group. */
  void add(long[] values, int[] groups, int count);

  /** Returns a lasting id, or {@link Ids#UNBOUND}. */
  long result(int group);
}
