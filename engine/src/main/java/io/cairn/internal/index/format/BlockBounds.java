package io.cairn.internal.index.format;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;

/**
 * How large a block may grow, and the addresses that follow from it.
 *
 * <p>A block is bounded in members and in the weight of its positions, and so in bytes. A link
 * weighs one, and so does a short literal; a longer one weighs by its length. A member that is
 * heavier than a block may be is a hub: it has its block to itself, and its position list lies in
 * pages. A split therefore never moves more than one block's worth of positions, however the
 * degrees are distributed.
 *
 * @param members the most members that a block holds
 */
public record BlockBounds(int members) {
  private static final int MAX_MEMBERS = 1 << 16;
  private static final int BYTES_A_WEIGHT = 64;

  /** Returns the bounds for a block size that a user gave. */
  public static BlockBounds of(int members) {
    if (members < 1 || members > MAX_MEMBERS) {
      throw new CairnException(
          Kind.INPUT, "the block size must be from 1 to " + MAX_MEMBERS + ", not " + members);
    }
    return new BlockBounds(members);
  }

  /** Returns the weight of a literal that is not inline, from the length of its term. */
  public static int weightOf(int length) {
    return 1 + length / BYTES_A_WEIGHT;
  }

  /** Returns the most that the positions of a block, or of a page of a hub, weigh. */
  public int positions() {
    return 4 * members;
  }

  public boolean isHub(long weight) {
    return weight > positions();
  }

  public boolean fits(long memberCount, long weight) {
    return memberCount <= members && (memberCount == 1 || weight <= positions());
  }

  /** Returns how many members a new block gets, which leaves it room to grow. */
  public int memberFill() {
    return members - members / 8;
  }

  /** Returns the weight of positions that a new block or page gets. */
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
