package io.cairn.internal.index.segment;

import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;

/** The distinct terms of a field, each with an id in order of arrival. */
final class TermTable {
  private byte[] bytes = {};
  private int[] starts = {0};

  /** The first eight bytes of each term, which settle most comparisons. */
  private long[] heads = {};

  private int size;

  /** Open addressing. A slot is a term's hash, and below that its id plus one. */
  private long[] slots = new long[16];

  int size() {
    return size;
  }

  /** Returns the id of a term, which is added if it is new. */
  int intern(byte[] term, int from, int length) {
    long head = head(term, from, length);
    int hash = hash(head, term, from, length);
    int slot = slotOf(head, hash, term, from, length);
    if (slots[slot] != 0) {
      return (int) slots[slot] - 1;
    }
    slots[slot] = ((long) hash << 32) | (size + 1);
    return append(term, from, length, head);
  }

  /** Returns the id of a term, or -1. */
  int find(BytesRef term) {
    long head = head(term.bytes, term.offset, term.length);
    int hash = hash(head, term.bytes, term.offset, term.length);
    return (int) slots[slotOf(head, hash, term.bytes, term.offset, term.length)] - 1;
  }

  private static long head(byte[] term, int from, int length) {
    long head = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      head = (head << Byte.SIZE) | (i < length ? term[from + i] & 0xFF : 0);
    }
    return head;
  }

  private static int hash(long head, byte[] term, int from, int length) {
    return length <= Long.BYTES
        ? (int) (((head ^ (head >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32)
        : TermCodec.hash(term, from, length);
  }

  /** Returns the slot that has a term, or else the empty one where it belongs. */
  private int slotOf(long head, int hash, byte[] term, int from, int length) {
    int slot = hash & (slots.length - 1);
    for (long entry; (entry = slots[slot]) != 0; slot = (slot + 1) & (slots.length - 1)) {
      int id = (int) entry - 1;
      if ((int) (entry >>> 32) == hash
          && heads[id] == head
          && starts[id + 1] - starts[id] == length
          && (length <= Long.BYTES
              || Arrays.equals(bytes, starts[id], starts[id + 1], term, from, from + length))) {
        break;
      }
    }
    return slot;
  }

  private int append(byte[] term, int from, int length, long head) {
    if (size == heads.length) {
      heads = ArrayUtil.grow(heads, size + 1);
      starts = Arrays.copyOf(starts, heads.length + 1);
    }
    int start = starts[size];
    bytes = ArrayUtil.grow(bytes, start + length);
    System.arraycopy(term, from, bytes, start, length);
    heads[size] = head;
    starts[++size] = start + length;
    if (3L * size > 2L * slots.length) {
      rehash();
    }
    return size - 1;
  }

  private void rehash() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (long entry : old) {
      if (entry != 0) {
        int slot = (int) (entry >>> 32) & (slots.length - 1);
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
      }
    }
  }

  /** Points {@code into} at a term. */
  void get(int id, BytesRef into) {
    into.bytes = bytes;
    into.offset = starts[id];
    into.length = starts[id + 1] - starts[id];
  }

  /** Returns the ids in the order of their terms. */
  int[] sorted() {
    return KeyedSort.order(
        heads,
        size,
        (a, b) ->
            Arrays.compareUnsigned(
                bytes, starts[a], starts[a + 1], bytes, starts[b], starts[b + 1]));
  }

  /** Empties the table and keeps its memory. */
  void clear() {
    Arrays.fill(slots, 0);
    size = 0;
  }

  /** Returns about how much of that memory is in use. */
  long heapBytes() {
    return starts[size] + 28L * size;
  }
}
