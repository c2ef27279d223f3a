package io.cairn.internal.query.batch;

import java.util.BitSet;

/** Makes sets of slots from others, which it leaves as they are. */
public final class Slots {
  private Slots() {}

  public static BitSet of(int... slots) {
    BitSet set = new BitSet();
    for (int slot : slots) {
      set.set(slot);
    }
    return set;
  }

  /** Unlike cloning, this is quick, and never trims the original. */
  public static BitSet copy(BitSet set) {
    BitSet copy = new BitSet();
    copy.or(set);
    return copy;
  }

  public static BitSet union(BitSet one, BitSet other) {
    BitSet set = copy(one);
    set.or(other);
    return set;
  }

  public static BitSet common(BitSet one, BitSet other) {
    BitSet set = copy(one);
    set.and(other);
    return set;
  }

  public static BitSet without(BitSet one, BitSet other) {
    BitSet set = copy(one);
    set.andNot(other);
    return set;
  }

  public static boolean contains(BitSet all, BitSet some) {
    return without(some, all).isEmpty();
  }

  /** Returns the slots in a set, ascending. */
  public static int[] toArray(BitSet set) {
    int[] slots = new int[set.cardinality()];
    for (int i = 0, slot = -1; i < slots.length; i++) {
      slot = set.nextSetBit(slot + 1);
      slots[i] = slot;
    }
    return slots;
  }
}
