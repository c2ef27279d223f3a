package io.cairn.internal.index.scratch;

/** Gives each distinct byte string an index, in order of arrival, within scratch memory. */
public final class ByteStringSet {
  private final Scratch scratch;
  private final ByteStrings strings;

  /** Open addressing. A slot is two ints: the string's index plus one, and its hash. */
  private Ints slots;

  private long mask = 15;

  public ByteStringSet(Scratch scratch) {
    this.scratch = scratch;
    this.strings = new ByteStrings(scratch);
    this.slots = Ints.zeros(scratch, 2 * (mask + 1));
  }

  public ByteStrings strings() {
    return strings;
  }

  /** Returns the index of a string, adding it if it is new. */
  public int intern(byte[] string, int start, int length, int hash) {
    long slot = hash & mask;
    for (int entry; (entry = slots.get(2 * slot)) != 0; slot = (slot + 1) & mask) {
      if (slots.get(2 * slot + 1) == hash && strings.matches(entry - 1, string, start, length)) {
        return entry - 1;
      }
    }
    int index = strings.add(string, start, length);
    slots.set(2 * slot, index + 1);
    slots.set(2 * slot + 1, hash);
    if (3L * index > 2 * mask) {
      rehash();
    }
    return index;
  }

  /**
   * Draws into the processor's cache what interning some strings will read. In a large set each
   * lookup waits for memory three times in a row; here the lookups take each step together, so that
   * their waits overlap. The set must not be empty.
   *
   * @param hashes the strings' hashes. Each is replaced by the index that its string is likely to
   *     have, or by 0.
   * @return a sum of what was read, to be stored, or else the compiler drops the reads
   */
  public int prefetch(int[] hashes, int count) {
    int read = 0;
    for (int i = 0; i < count; i++) {
      read += slots.get(2 * (hashes[i] & mask));
    }
    for (int i = 0; i < count; i++) {
      hashes[i] = firstWith(hashes[i]);
    }
    return read + strings.prefetch(hashes, count);
  }

  private int firstWith(int hash) {
    long slot = hash & mask;
    for (int entry; (entry = slots.get(2 * slot)) != 0; slot = (slot + 1) & mask) {
      if (slots.get(2 * slot + 1) == hash) {
        return entry - 1;
      }
    }
    return 0;
  }

  /** Frees the hash table. The strings stay; no more can be added. */
  public void seal() {
    slots.release();
  }

  private void rehash() {
    Ints old = slots;
    long oldCount = mask + 1;
    mask = 2 * mask + 1;
    slots = Ints.zeros(scratch, 2 * (mask + 1));
    for (long from = 0; from < oldCount; from++) {
      int entry = old.get(2 * from);
      if (entry != 0) {
        int hash = old.get(2 * from + 1);
        long slot = hash & mask;
        while (slots.get(2 * slot) != 0) {
          slot = (slot + 1) & mask;
        }
        slots.set(2 * slot, entry);
        slots.set(2 * slot + 1, hash);
      }
    }
    old.release();
  }
}
