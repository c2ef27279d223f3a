package io.cairn.internal.index.scratch;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** A growing list of byte strings in scratch memory. */
public final class ByteStrings {
  private static final int RUN_STRINGS = 1 << 16;
  private static final int RUN_BYTES = 8 << 20;

  private final Scratch scratch;
  private final Bytes bytes;

  /** For each string: the high and low halves of where it starts, and its length. */
  private final Tuples extents;

  private byte[] probe = new byte[64];

  public ByteStrings(Scratch scratch) {
    this.scratch = scratch;
    this.bytes = new Bytes(scratch);
    this.extents = new Tuples(scratch, 3);
  }

  public int size() {
    return (int) extents.size();
  }

  /** Appends a string and returns its index. */
  public int add(byte[] string, int start, int length) {
    long at = bytes.append(string, start, length);
    return Math.toIntExact(extents.add((int) (at >>> 31), (int) at & Integer.MAX_VALUE, length));
  }

  public byte[] get(int index) {
    byte[] string = new byte[extents.get(index, 2)];
    bytes.read(start(index), string, string.length);
    return string;
  }

  /** Compares a string of the list with another. For one thread at a time. */
  public boolean matches(int index, byte[] string, int start, int length) {
    if (extents.get(index, 2) != length) {
      return false;
    }
    if (probe.length < length) {
      probe = new byte[length];
    }
    bytes.read(start(index), probe, length);
    return Arrays.equals(probe, 0, length, string, start, start + length);
  }

  /** Reads where some strings lie, then both ends of each, and returns a sum of what it read. */
  int prefetch(int[] indexes, int count) {
    int read = 0;
    for (int i = 0; i < count; i++) {
      read += extents.get(indexes[i], 0) + extents.get(indexes[i], 2);
    }
    for (int i = 0; i < count; i++) {
      long start = start(indexes[i]);
      int length = extents.get(indexes[i], 2);
      if (length > 0) {
        read += bytes.get(start) + bytes.get(start + length - 1);
      }
    }
    return read;
  }

  private long start(int index) {
    return ((long) extents.get(index, 0) << 31) | extents.get(index, 1);
  }

  /** A string in hand, and the rest of the sorted run that it leads. */
  private static final class Head {
    static final Comparator<Head> ORDER = (a, b) -> Arrays.compareUnsigned(a.string, b.string);

    int index;
    byte[] string;
    long next;
    long end;

    Head(int index, byte[] string) {
      this.index = index;
      this.string = string;
    }
  }

  /** Visits the chosen strings in byte order: sorts runs that fit the heap, and merges them. */
  public void forEachSorted(IntPredicate chosen, IntConsumer visitor) {
    Tuples runs = new Tuples(scratch, 1);
    PriorityQueue<Head> heads = new PriorityQueue<>(Head.ORDER);
    Head[] run = new Head[Math.min(size(), RUN_STRINGS)];
    for (int index = 0; index < size(); ) {
      int count = 0;
      for (long held = 0; index < size() && count < run.length && held < RUN_BYTES; index++) {
        if (chosen.test(index)) {
          run[count] = new Head(index, get(index));
          held += run[count++].string.length;
        }
      }
      if (count > 0) {
        Arrays.sort(run, 0, count, Head.ORDER);
        run[0].next = runs.size();
        for (int i = 1; i < count; i++) {
          runs.set(runs.add(), 0, run[i].index);
        }
        run[0].end = runs.size();
        heads.add(run[0]);
      }
    }
    for (Head head = heads.poll(); head != null; head = heads.poll()) {
      visitor.accept(head.index);
      if (head.next < head.end) {
        head.index = runs.get(head.next++, 0);
        head.string = get(head.index);
        heads.add(head);
      }
    }
    runs.release();
  }

  public int length(int index) {
    return extents.get(index, 2);
  }
}
