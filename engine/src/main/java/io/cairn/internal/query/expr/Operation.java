package io.cairn.internal.query.expr;

/** A part of a compiled expression. */
interface Operation {
  /**
   * Returns an id for each row, which may be one of the {@link Arena}. The array may be longer than
   * the selection, and must not be changed.
   */
  long[] evaluate(Selection rows);
}
