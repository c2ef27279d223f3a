package io.cairn.internal.index.store;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.ListDirectory;
import java.util.Arrays;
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
    Block.PageRef page = block.pages().get(block.pageOf(position));
    if (!page.equals(positionsOf)) {
      positions = list.hubPage(page);
      positionsOf = page;
    }
    return Arrays.binarySearch(positions, position) >= 0;
  }
}
