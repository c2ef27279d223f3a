package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;
import java.util.BitSet;

/**
 * A place in a pattern: a variable, or a constant that has been looked up.
 *
 * @param slot the variable's slot, or -1 for a constant
 * @param id the constant's id
 */
public record Place(int slot, long id) {
  public boolean isVariable() {
    return slot >= 0;
  }

  public boolean isKnown(BitSet bound) {
    return slot < 0 || bound.get(slot);
  }

  /** Returns the term that a row puts here, or {@link Ids#UNBOUND}. */
  long value(Batch rows, int row) {
    return slot < 0 ? id : rows.column(slot)[row];
  }

  boolean isSameVariable(Place other) {
    return slot >= 0 && slot == other.slot;
  }
}
