package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.StorageErrors;
import java.util.function.LongConsumer;

/** The positions that a batch adds to, and removes from, the members of one list, read in order. */
final class PositionEdits {
  static final int MEMBER = 0;
  static final int ADDRESS = 1;
  private static final int GRAPH = 2;
  private static final int OP = 3;

  private final Tuples rows;
  private final ListContent content;
  private long next;

  /** Takes rows in the order of their members and positions. The address of a value is its hash. */
  PositionEdits(Tuples rows, ListContent content) {
    this.rows = rows;
    this.content = content;
  }

  /** Returns the member of the next edit, or {@link Integer#MAX_VALUE} after the last. */
  int member() {
    return next < rows.size() ? rows.get(next, MEMBER) : Integer.MAX_VALUE;
  }

  /** Passes over the edits of lower members: those have left the list. */
  void skipTo(int member) {
    while (member() < member) {
      next++;
    }
  }

  /**
   * Looks ahead at the edits below {@code high}, and adds what they make each member of a block
   * gain to {@code byOffset}. Tells whether there are any for that block.
   */
  boolean addGains(Block block, int high, int[] byOffset) {
    boolean any = false;
    for (long row = next; row < rows.size() && rows.get(row, MEMBER) < high; row++) {
      int offset = block.offsetOf(rows.get(row, MEMBER));
      if (offset >= 0) {
        byOffset[offset] += ChangeKind.sign(rows.get(row, OP));
        any = true;
      }
    }
    return any;
  }

  /** Returns how many of the next edits are of a member. */
  int count(int member) {
    return member() == member ? (int) (rows.endOfRun(next, rows.size(), MEMBER) - next) : 0;
  }

  /**
   * Tells whether all edits below {@code high} are of the next member, and in the default graph.
   */
  boolean arePlainAndOfOneMember(int high) {
    for (long row = next; row < rows.size() && rows.get(row, MEMBER) < high; row++) {
      if (rows.get(row, MEMBER) != member() || rows.get(row, GRAPH) != Keys.DEFAULT_GRAPH) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether the next edit is of this member and of a position below {@code limit}. */
  boolean has(int member, long limit) {
    return member() == member && place() < limit;
  }

  /** Yields {@code old[from..to)} as a member's edits below {@code limit} leave it. */
  void apply(int member, long[] old, int from, int to, long limit, LongConsumer out) {
    int i = from;
    for (; has(member, limit); next++) {
      long position = content.ofEdit(next, place());
      while (i < to && content.compare(old[i], position) < 0) {
        out.accept(old[i++]);
      }
      if (rows.get(next, OP) == ChangeKind.ADD) {
        out.accept(position);
      } else if (i == to || content.compare(old[i++], position) != 0) {
        throw StorageErrors.inconsistent(
            "a statement of individual " + member + " has one direction only");
      }
    }
    while (i < to) {
      out.accept(old[i++]);
    }
  }

  private long place() {
    return Positions.of(rows.get(next, ADDRESS), rows.get(next, GRAPH));
  }

  void release() {
    rows.release();
  }
}
