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
  int intern(byte[] term, int length) {
    long head = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      head = (head << Byte.SIZE) | (i < length ? term[i] & 0xFF : 0);
    }
    int hash =
        length <= Long.BYTES
            ? (int) (((head ^ (head >>> 32)) * 0x9E3779B97F4A7C15L) >>> 32)
            : TermCodec.hash(term, 0, length);
    int slot = hash & (slots.length - 1);
    for (long entry; (entry = slots[slot]) != 0; slot = (slot + 1) & (slots.length - 1)) {
      int id = (int) entry - 1;
      if ((int) (entry >>> 32) == hash
          && heads[id] == head
          && starts[id + 1] - starts[id] == length
          && (length <= Long.BYTES
              || Arrays.equals(bytes, starts[id], starts[id + 1], term, 0, length))) {
        return id;
      }
    }
    slots[slot] = ((long) hash << 32) | (size + 1);
    return append(term, length, head);
  }

  private int append(byte[] term, int length, long head) {
    if (size == heads.length) {
      heads = ArrayUtil.grow(heads, size + 1);
      starts = Arrays.copyOf(starts, heads.length + 1);
    }
    int start = starts[size];
    bytes = ArrayUtil.grow(bytes, start + length);
    System.arraycopy(term, 0, bytes, start, length);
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
