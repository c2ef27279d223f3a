package io.cairn.internal.index.store;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.ListDirectory;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks up members of a posting list. It stays on the last block, so members in ascending order
 * cost one search of the directory for each block. For one thread at a time.
 */
public final class ListCursor {
  /** The address of an individual that is not a member. */
  public static final int NO_ADDRESS = -1;

  private final PostingList list;
  private final BlockBounds bounds;
  private @Nullable ResolvedBlock current;
  private int index;
  private int landmark;
  private int low;
  private int high;
  private int lastMember = -1;
  private int lastOffset = -1;

  /** The positions that {@link #has} read last, and the block or the page that they are of. */
  private long[] positions = {};

  private @Nullable Object positionsOf;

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
      current = list.resolved(landmark);
      low = directory.low(index);
      high = directory.high(index);
    }
    return current;
  }

  /** Moves to a member, and returns its offset in the current block, or -1 if it is none. */
  private int offsetOf(int member) {
    if (member != lastMember) {
      ResolvedBlock block = seek(member);
      lastOffset = block == null ? -1 : block.block().offsetOf(member);
      lastMember = member;
    }
    return lastOffset;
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
        : requireNonNull(current).neighbours(offset, list, landmark);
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
      if (positionsOf != block) {
        positions = block.positions();
        positionsOf = block;
      }
      int from = block.start(offset);
      return Arrays.binarySearch(positions, from, from + block.degree(offset), position) >= 0;
    }
    Block.PageRef page = pageOf(block.pages(), position);
    if (!page.equals(positionsOf)) {
      positions = list.hubPage(page);
      positionsOf = page;
    }
    return Arrays.binarySearch(positions, position) >= 0;
  }

  private static Block.PageRef pageOf(List<Block.PageRef> pages, long position) {
    int low = 0;
    int high = pages.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (pages.get(middle).first() <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return pages.get(low);
  }
}
