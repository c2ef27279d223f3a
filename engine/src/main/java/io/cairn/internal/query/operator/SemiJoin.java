package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.expr.Condition;

/** EXISTS and MINUS: the condition that a row has a match in an operand, or that it has none. */
public record SemiJoin(Operator operand, Tags tags, boolean wantsMatch) implements Condition {
  /** After this many matches of one row, starting anew is cheaper than reading past the rest. */
  private static final int MATCHES_SKIPPED = 256;

  @Override
  public int select(Batch rows, int[] passed) {
    boolean[] matched = new boolean[rows.size()];
    Batch tagged = tags.tagged(rows);
    for (int from = 0, size = rows.size(); from < rows.size(); ) {
      int to = Math.min(rows.size(), from + size);
      int reached = mark(tagged.slice(from, to), to, matched);
      size = reached < to ? 1 : 2 * size;
      from = reached;
    }
    int count = 0;
    for (int row = 0; row < rows.size(); row++) {
      passed[count] = row;
      count += matched[row] == wantsMatch ? 1 : 0;
    }
    return count;
  }

  /** Marks the rows that match, until one has too many matches, and returns how far it came. */
  private int mark(Batch tagged, int end, boolean[] matched) {
    Batches matches = operand.apply(tagged);
    int repeats = 0;
    for (Batch batch = matches.next(); batch != null; batch = matches.next()) {
      int origin = 0;
      for (int row = 0; row < batch.size(); row++) {
        origin = tags.of(batch, row);
        repeats = matched[origin] ? repeats + 1 : 0;
        matched[origin] = true;
      }
      if (repeats >= MATCHES_SKIPPED || origin + 1 == end) {
        return origin + 1;
      }
    }
    return end;
  }
}
