package io.cairn.internal.index.store;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.ListDirectory;
import io.cairn.internal.rdf.value.IdList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Looks up members of a posting list. It stays on the last block, so members in ascending order
 * cost one search of the directory for each block. For one thread at a time.
 */
public final class ListCursor {
  /** The address of an individual that is not a member. */
  public static final int NO_ADDRESS = -1;

  /** A block is resolved whole once more than so many of its members are wanted together. */
  private static final int DENSE = 8;

  private final PostingList list;
  private final BlockBounds bounds;
  private @Nullable LandmarkTable opposite;
  private @Nullable ResolvedBlock current;
  private int index;
  private int landmark;
  private int document;
  private int low;
  private int high;
  private int lastMember = -1;
  private int lastOffset = -1;

  /** Where in the current block the member after the last would be. */
  private int next;

  /** The positions that {@link #has} read last, and the block or the page that they are of. */
  private long[] positions = {};

  private @Nullable Object positionsOf;

  /**
   * The block that it was last asked about. Most are asked about once, and are not decoded whole.
   */
  private @Nullable Block askedOnce;

  ListCursor(PostingList list, BlockBounds bounds) {
    this.list = list;
    this.bounds = bounds;
  }

  private @Nullable ResolvedBlock seek(int member) {
    if (member < low || member >= high) {
      ListDirectory directory = list.directory();
      index = directory.find(member, index);
      if (index < 0) {
        return null;
      }
      landmark = directory.landmark(index);
      DocumentAddress address = list.documentOf(landmark);
      current = address.block();
      document = address.inView();
      low = directory.low(index);
      high = directory.high(index);
      next = 0;
    }
    return current;
  }

  /** Moves to a member, and returns its offset in the current block, or -1 if it is none. */
  int offsetOf(int member) {
    if (member != lastMember) {
      ResolvedBlock block = seek(member);
      int found = block == null ? -1 : block.block().indexOf(member, next);
      next = found < 0 ? -found - 1 : found + 1;
      lastOffset = block == null || found < 0 ? -1 : block.block().offsetAt(found);
      lastMember = member;
    }
    return lastOffset;
  }

  /** Returns the block of the member that was found last. */
  Block block() {
    return requireNonNull(current).block();
  }

  /** Returns the {@linkplain DocumentAddress#inView document} of that block. */
  int document() {
    return document;
  }

  /** Returns how many statements a member has in this list, over all graphs; 0 for no member. */
  public int degree(int member) {
    int offset = offsetOf(member);
    return offset < 0 ? 0 : requireNonNull(current).block().degree(offset);
  }

  public Neighbours neighbours(int member) {
    int offset = offsetOf(member);
    return offset < 0
        ? Neighbours.NONE
        : requireNonNull(current).neighbours(offset, list, landmark, opposite());
  }

  private LandmarkTable opposite() {
    if (opposite == null) {
      opposite = list.opposite().landmarks();
    }
    return opposite;
  }

  /**
   * Appends the ids in the position lists of some members, for as long as they lie in one block,
   * and notes in {@code ends} where each list ends. It pays no heed to graphs.
   *
   * @return the index of the first member that it has not read. That is {@code from} for a hub, and
   *     where too few are wanted of a block to resolve all its addresses.
   */
  public int readRun(long[] members, int from, int to, IdList into, int[] ends) {
    ResolvedBlock resolved = seek((int) members[from]);
    if (resolved == null || resolved.block().isHub()) {
      return from;
    }
    Block block = resolved.block();
    int ascending = from + 1;
    while (ascending < to
        && members[ascending] > members[ascending - 1]
        && members[ascending] < high) {
      ascending++;
    }
    boolean isDense = ascending - from > DENSE;
    if (!block.hasValues() && !isDense && !resolved.isWhole()) {
      return from;
    }
    // The indexes of the positions come first, and are then replaced by what is there.
    int first = into.size();
    int row =
        isDense && block.isOneToOne()
            ? mergeSingles(block, members, from, ascending, into, ends)
            : lookUp(block, members, from, to, into, ends);
    long[] ids = into.array();
    if (block.hasValues()) {
      block.values().replaceIndexes(ids, first, into.size(), document);
    } else {
      int[] numbers = resolved.numbers(list, landmark, opposite());
      for (int i = first, end = into.size(); i < end; i++) {
        ids[i] = numbers[(int) ids[i]];
      }
    }
    lastMember = -1;
    return row;
  }

  /** Reads members that ascend from a block that is {@linkplain Block#isOneToOne one to one}. */
  private int mergeSingles(Block block, long[] wanted, int from, int to, IdList into, int[] ends) {
    int[] members = block.members();
    int found = block.indexOf((int) wanted[from], next);
    int at = found < 0 ? -found - 1 : found;
    int size = into.size();
    long[] indexes = into.reserve(to - from);
    int row = from;
    for (; row < to && at < members.length && wanted[row] == members[at]; row++) {
      indexes[size++] = at++;
      ends[row] = size;
    }
    // Once there are gaps, no branch depends on them.
    while (row < to && at < members.length) {
      int difference = (int) wanted[row] - members[at];
      int takesRow = (difference - 1) >>> 31;
      int takesMember = ~difference >>> 31;
      indexes[size] = at;
      size += takesRow & takesMember;
      ends[row] = size;
      row += takesRow;
      at += takesMember;
    }
    Arrays.fill(ends, row, to, size);
    into.setSize(size);
    next = at;
    return to;
  }

  private int lookUp(Block block, long[] wanted, int from, int to, IdList into, int[] ends) {
    int limit = into.size() + block.positionCount();
    int row = from;
    for (; row < to && wanted[row] >= low && wanted[row] < high && into.size() <= limit; row++) {
      int found = block.indexOf((int) wanted[row], next);
      next = found < 0 ? -found - 1 : found + 1;
      if (found >= 0) {
        int offset = block.offsetAt(found);
        into.addRange(block.start(offset), block.start(offset + 1));
      }
      ends[row] = into.size();
    }
    return row;
  }

  /** Returns a member's address, or {@link #NO_ADDRESS}. */
  public int address(int member) {
    int offset = offsetOf(member);
    return offset < 0 ? NO_ADDRESS : bounds.address(landmark, offset);
  }

  /** Tells whether a member's list has a position. Of a hub it reads one page. */
  public boolean has(int member, long position) {
    int offset = offsetOf(member);
    if (offset < 0) {
      return false;
    }
    Block block = requireNonNull(current).block();
    if (!block.isHub()) {
      if (positionsOf != block && askedOnce != block) {
        askedOnce = block;
        return Arrays.binarySearch(block.positionsAt(offset), position) >= 0;
      }
      if (positionsOf != block) {
        positions = block.positions();
        positionsOf = block;
      }
      int from = block.start(offset);
      return Arrays.binarySearch(positions, from, from + block.degree(offset), position) >= 0;
    }
    Block.PageRef page = block.pages().get(block.pageOf(position));
    if (!page.equals(positionsOf)) {
      positions = list.hubPage(page);
      positionsOf = page;
    }
    return Arrays.binarySearch(positions, position) >= 0;
  }
}
