package io.cairn.internal.index.check;

import java.util.function.BiConsumer;

/**
 * Compares two multisets of facts, met in any order, in bounded memory. One side adds the 64-bit
 * hash of each fact to an account and the other takes it off, so an account that does not end at
 * zero has a difference. Each owner of facts has its own account until they number millions; then
 * neighbours share one.
 */
final class MultisetChecksum {
  private static final int MOST_ACCOUNTS = 1 << 21;

  private final long[] accounts;
  private final int shift;

  /** Makes checksums for the owners from 0 up to {@code limit}. */
  MultisetChecksum(int limit) {
    int bits = 0;
    while (limit >>> bits >= MOST_ACCOUNTS) {
      bits++;
    }
    shift = bits;
    accounts = new long[(limit >>> shift) + 1];
  }

  /** Hashes two values, or a hash and one value more. The mixing is SplitMix64's. */
  static long hash(long first, long second) {
    return mix(mix(first) + second);
  }

  private static long mix(long value) {
    long bits = value + 0x9E3779B97F4A7C15L;
    bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
    return bits ^ (bits >>> 31);
  }

  /** Enters a fact so many times; the other side enters it with the opposite sign. */
  void enter(int owner, long fact, long times) {
    accounts[owner >>> shift] += times * hash(fact, owner);
  }

  /** Visits each account that has a difference, as its first owner and words for any others. */
  void forEachDifference(BiConsumer<Integer, String> visitor) {
    String others = shift == 0 ? "" : " or one of the " + ((1 << shift) - 1) + " after it";
    for (int account = 0; account < accounts.length; account++) {
      if (accounts[account] != 0) {
        visitor.accept(account << shift, others);
      }
    }
  }
}
