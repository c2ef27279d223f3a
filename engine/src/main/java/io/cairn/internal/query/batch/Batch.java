package io.cairn.internal.query.batch;

import io.cairn.internal.facts.Terms;
import io.cairn.internal.rdf.value.Ids;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Some solutions, as a column of {@link Ids} for each variable. A query gives each of its variables
 * a slot. A column may be longer than the batch, and is absent if no row binds its variable. No one
 * changes a batch or its columns, so batches share them.
 */
public final class Batch {
  /** The most rows of a batch. */
  public static final int MAX_ROWS = 1 << 12;

  /** The one empty solution that an evaluation starts from. */
  public static final Batch UNIT = new Batch(new long[0][], 1);

  private static final long[] UNBOUND = new long[MAX_ROWS];

  private final long[] @Nullable [] columns;
  private final int size;

  /** Takes over the columns, by slot. */
  public Batch(long[] @Nullable [] columns, int size) {
    this.columns = columns;
    this.size = size;
  }

  public int size() {
    return size;
  }

  /** Returns one more than the highest slot that may have a column. */
  public int width() {
    return columns.length;
  }

  public boolean has(int slot) {
    return slot < columns.length && columns[slot] != null;
  }

  /** Tells whether every row binds a variable. */
  public boolean bindsAll(int slot) {
    long[] ids = column(slot);
    int row = 0;
    while (row < size && ids[row] != Ids.UNBOUND) {
      row++;
    }
    return row == size;
  }

  /** Returns a slot's ids, which are all {@link Ids#UNBOUND} if it has no column. */
  public long[] column(int slot) {
    long[] column = slot < columns.length ? columns[slot] : null;
    return column != null ? column : UNBOUND;
  }

  /** Returns the same rows with one more column, or with another in that slot. */
  public Batch with(int slot, long[] column) {
    long[] @Nullable [] more = Arrays.copyOf(columns, Math.max(columns.length, slot + 1));
    more[slot] = column;
    return new Batch(more, size);
  }

  /** Returns the same rows, all of which have one value in a slot. */
  public Batch with(int slot, long id) {
    long[] column = new long[size];
    Arrays.fill(column, id);
    return with(slot, column);
  }

  /** Returns the same rows with the columns of some slots only. */
  public Batch only(BitSet kept) {
    long[] @Nullable [] fewer = new long[Math.min(columns.length, kept.length())][];
    for (int slot = kept.nextSetBit(0);
        slot >= 0 && slot < fewer.length;
        slot = kept.nextSetBit(slot + 1)) {
      fewer[slot] = columns[slot];
    }
    return new Batch(fewer, size);
  }

  /** Returns the rows with the first {@code count} of some indexes, which may repeat. */
  public Batch gather(int[] rows, int count) {
    long[] @Nullable [] gathered = new long[columns.length][];
    for (int slot = 0; slot < columns.length; slot++) {
      long[] column = columns[slot];
      if (column != null) {
        long[] ids = new long[count];
        for (int i = 0; i < count; i++) {
          ids[i] = column[rows[i]];
        }
        gathered[slot] = ids;
      }
    }
    return new Batch(gathered, count);
  }

  /** Does the same for indexes that ascend and do not repeat. */
  public Batch select(int[] rows, int count) {
    return count == size ? this : gather(rows, count);
  }

  /** Returns the rows in [from, to). */
  public Batch slice(int from, int to) {
    long[] @Nullable [] parts = new long[columns.length][];
    for (int slot = 0; slot < columns.length; slot++) {
      long[] column = columns[slot];
      parts[slot] = column == null || from == 0 ? column : Arrays.copyOfRange(column, from, to);
    }
    return new Batch(parts, to - from);
  }

  /** Returns the columns of some slots with {@linkplain Terms#canonical canonical} ids, to hash. */
  public long[][] keys(int[] slots, Terms terms) {
    long[][] keys = new long[slots.length][];
    for (int i = 0; i < slots.length; i++) {
      long[] ids = column(slots[i]);
      int row = 0;
      while (row < size && Ids.tag(ids[row]) != Ids.STORED) {
        row++;
      }
      keys[i] = row == size ? ids : Arrays.copyOf(ids, size);
      for (; row < size; row++) {
        keys[i][row] = terms.canonical(ids[row]);
      }
    }
    return keys;
  }
}
