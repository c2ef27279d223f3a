package io.cairn.internal.index.format;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;

/**
 * How large a block may grow, and the addresses that follow from it.
 *
 * <p>A block is bounded in members and in positions, and so in bytes: a position takes ten at most.
 * A member with more positions than a block may hold is a hub: it has its block to itself, and its
 * position list lies in pages. A split therefore never moves more than one block's worth of
 * positions, however the degrees are distributed.
 *
 * @param members the most members that a block holds
 */
public record BlockBounds(int members) {
  private static final int MAX_MEMBERS = 1 << 16;

  /** Returns the bounds for a block size that a user gave. */
  public static BlockBounds of(int members) {
    if (members < 1 || members > MAX_MEMBERS) {
      throw new CairnException(
          Kind.INPUT, "the block size must be from 1 to " + MAX_MEMBERS + ", not " + members);
    }
    return new BlockBounds(members);
  }

  /** Returns the most positions that a block, or a page of a hub, holds. */
  public int positions() {
    return 4 * members;
  }

  public boolean isHub(long degree) {
    return degree > positions();
  }

  public boolean fits(long memberCount, long positionCount) {
    return memberCount <= members && (memberCount == 1 || positionCount <= positions());
  }

  /** Returns how many members a new block gets, which leaves it room to grow. */
  public int memberFill() {
    return members - members / 8;
  }

  /** Returns how many positions a new block or page gets. */
  public int positionFill() {
    return positions() - positions() / 8;
  }

  /** Returns the highest landmark whose addresses fit an int. */
  public int maxLandmark() {
    return Math.min(Keys.MAX_LANDMARK, Integer.MAX_VALUE / members - 1);
  }

  /** Packs a landmark and an offset, so that addresses in one block are consecutive. */
  public int address(int landmark, int offset) {
    return landmark * members + offset;
  }

  public int landmark(int address) {
    return address / members;
  }

  public int offset(int address) {
    return address % members;
  }
}
