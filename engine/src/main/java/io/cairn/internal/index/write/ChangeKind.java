package io.cairn.internal.index.write;

/** What a row of a batch does. A removal sorts before an addition. */
final class ChangeKind {
  static final int REMOVE = 0;
  static final int ADD = 1;

  private ChangeKind() {}

  /** Returns what an operation adds to a count. */
  static int sign(int op) {
    return op == ADD ? 1 : -1;
  }
}
