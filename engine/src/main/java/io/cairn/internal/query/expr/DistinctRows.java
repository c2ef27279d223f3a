package io.cairn.internal.query.expr;

import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.batch.KeyTable;
import org.jspecify.annotations.Nullable;

/** DISTINCT within an aggregate: lets through what is new to its group. */
final class DistinctRows {
  private final Arena arena;
  private final int @Nullable [] slots;
  private final KeyTable seen;

  /** Tells rows apart by some slots, or without those by the aggregate's value. */
  DistinctRows(Arena arena, Scratch scratch, int @Nullable [] slots) {
    this.arena = arena;
    this.slots = slots;
    this.seen = new KeyTable(scratch, 1 + (slots == null ? 1 : slots.length));
  }

  void addNew(Batch rows, long[] values, int[] groups, Reduction reduction) {
    int size = rows.size();
    long[][] keys = new long[1 + (slots == null ? 1 : slots.length)][size];
    for (int row = 0; row < size; row++) {
      keys[0][row] = groups[row];
    }
    for (int column = 1; column < keys.length; column++) {
      long[] ids = slots == null ? values : rows.column(slots[column - 1]);
      for (int row = 0; row < size; row++) {
        keys[column][row] = arena.terms().canonical(arena.lasting(ids[row]));
      }
    }
    int known = seen.size();
    int[] numbers = seen.add(keys, size);
    long[] newValues = new long[seen.size() - known];
    int[] newGroups = new int[newValues.length];
    for (int row = 0, count = 0; count < newValues.length; row++) {
      if (numbers[row] == known + count) {
        newValues[count] = values[row];
        newGroups[count++] = groups[row];
      }
    }
    reduction.add(newValues, newGroups, newValues.length);
  }
}
