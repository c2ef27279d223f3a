package io.cairn.internal.index.write;

import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.ListCursor;
import java.util.BitSet;
import java.util.stream.LongStream;

/**
 * The members of the blocks that a batch lays out in one list, in ascending order, as they will be.
 * Decides where a block that has outgrown its bounds is cut, and which offset each member gets.
 */
final class Placements {
  private static final int MEMBER = 0;
  private static final int DEGREE = 1;
  private static final int SURVIVING = 2;
  private static final int OLD_ADDRESS = 3;
  private static final int NEW_ADDRESS = 4;
  private static final int WEIGHT = 5;

  private final BlockBounds bounds;
  private final Tuples rows;

  Placements(Scratch scratch, BlockBounds bounds) {
    this.bounds = bounds;
    this.rows = new Tuples(scratch, 6);
  }

  /** Adds a member, which keeps {@code surviving} of the positions that it had. */
  void add(int member, int degree, int weight, int surviving, int oldAddress) {
    rows.set(rows.add(member, degree, surviving, oldAddress), WEIGHT, weight);
  }

  long size() {
    return rows.size();
  }

  int member(long row) {
    return rows.get(row, MEMBER);
  }

  /** Returns the {@linkplain BlockBounds weight} of a member's positions. */
  int weight(long row) {
    return rows.get(row, WEIGHT);
  }

  /** Returns the address before the batch, or {@link ListCursor#NO_ADDRESS} for a newcomer. */
  int oldAddress(long row) {
    return rows.get(row, OLD_ADDRESS);
  }

  int newAddress(long row) {
    return rows.get(row, NEW_ADDRESS);
  }

  int newOffset(long row) {
    return bounds.offset(newAddress(row));
  }

  /** Returns the first row from {@code from} on whose member is not below {@code high}. */
  long endBelow(long from, int high) {
    long row = from;
    while (row < size() && member(row) < high) {
      row++;
    }
    return row;
  }

  /** Returns the member at each offset of the block that these rows make. */
  int[] byOffset(long from, long to) {
    int slots = 0;
    for (long row = from; row < to; row++) {
      slots = Math.max(slots, newOffset(row) + 1);
    }
    return spread(MEMBER, from, to, slots);
  }

  /** Returns the degree at each offset of the block that these rows make. */
  int[] degrees(long from, long to, int slots) {
    return spread(DEGREE, from, to, slots);
  }

  private int[] spread(int column, long from, long to, int slots) {
    int[] byOffset = new int[slots];
    for (long row = from; row < to; row++) {
      byOffset[newOffset(row)] = rows.get(row, column);
    }
    return byOffset;
  }

  /** Returns the weight of the positions of these rows. */
  long positions(long from, long to) {
    long sum = 0;
    for (long row = from; row < to; row++) {
      sum += weight(row);
    }
    return sum;
  }

  /** Returns how many positions would have to be repaired if these rows left a landmark. */
  long weightAt(int landmark, long from, long to) {
    long weight = 0;
    for (long row = from; row < to; row++) {
      weight += wasAt(landmark, row) ? rows.get(row, SURVIVING) : 0;
    }
    return weight;
  }

  /** Cuts the rows from {@code from} on into blocks. Returns where each starts, and the end. */
  long[] cut(long from) {
    long to = size();
    long positions = positions(from, to);
    if (bounds.fits(to - from, positions)) {
      return new long[] {from, to};
    }
    long oldEnd = to;
    while (oldEnd > from && oldAddress(oldEnd - 1) == ListCursor.NO_ADDRESS) {
      oldEnd--;
    }
    if (bounds.fits(oldEnd - from, positions(from, oldEnd))) {
      // The block only grew at its end, so no member need move.
      return cut(from, oldEnd, bounds.memberFill(), bounds.positionFill());
    }
    double byMembers = (double) (to - from) / bounds.memberFill();
    double byPositions = (double) positions / bounds.positionFill();
    double pieces = Math.ceil(Math.max(byMembers, byPositions));
    return byMembers >= byPositions
        ? cut(from, from, (to - from) / pieces, bounds.positionFill())
        : cut(from, from, bounds.memberFill(), positions / pieces);
  }

  private long[] cut(long from, long uncutUntil, double memberShare, double positionShare) {
    LongStream.Builder starts = LongStream.builder().add(from);
    long members = 0;
    long positions = 0;
    for (long row = from; row < size(); row++) {
      boolean full = members >= memberShare || positions >= positionShare;
      if (row >= uncutUntil && (full || !bounds.fits(members + 1, positions + weight(row)))) {
        starts.add(row);
        members = 0;
        positions = 0;
      }
      members++;
      positions += weight(row);
    }
    return starts.add(size()).build().toArray();
  }

  /** Makes rows a block. Those that had this landmark keep their offsets; others take free ones. */
  void address(int landmark, long from, long to) {
    BitSet taken = new BitSet();
    for (long row = from; row < to; row++) {
      if (wasAt(landmark, row)) {
        taken.set(bounds.offset(oldAddress(row)));
      }
    }
    int free = -1;
    for (long row = from; row < to; row++) {
      if (wasAt(landmark, row)) {
        rows.set(row, NEW_ADDRESS, oldAddress(row));
      } else {
        free = taken.nextClearBit(free + 1);
        rows.set(row, NEW_ADDRESS, bounds.address(landmark, free));
      }
    }
  }

  private boolean wasAt(int landmark, long row) {
    return oldAddress(row) != ListCursor.NO_ADDRESS && bounds.landmark(oldAddress(row)) == landmark;
  }

  void release() {
    rows.release();
  }
}
