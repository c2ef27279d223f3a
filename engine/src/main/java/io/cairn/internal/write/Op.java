package io.cairn.internal.write;

/** What a row of a batch does. A removal sorts before an addition. */
final class Op {
  static final int REMOVE = 0;
  static final int ADD = 1;

  private Op() {}

  /** Returns what an operation adds to a count. */
  static int sign(int op) {
    return op == ADD ? 1 : -1;
  }
}
