package io.cairn.internal.index.scratch;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A growable array of longs in scratch memory. It starts small, and new room holds zeros. */
public final class Longs {
  private static final int BITS = Scratch.CHUNK_BITS - 3;
  private static final int CHUNK = 1 << BITS;
  private static final int MASK = CHUNK - 1;
  private static final long[] ZEROS = new long[CHUNK];

  private final Scratch scratch;

  /** Each chunk is in one of these: an array, or else a view of a part of the file. */
  private long[] @Nullable [] arrays = {new long[0]};

  private LongBuffer[] views = {};
  private ByteBuffer[] parts = {};
  private long capacity;

  public Longs(Scratch scratch) {
    this.scratch = scratch;
  }

  /** Makes room for {@code count} in all. */
  public void reserve(long count) {
    if (count > capacity) {
      grow(count);
    }
  }

  private void grow(long count) {
    if (capacity < CHUNK) {
      long[] small = requireNonNull(arrays[0]);
      long wanted = Math.max(16, Math.max(count, 2 * capacity));
      if (wanted < CHUNK) {
        arrays[0] = Arrays.copyOf(small, (int) wanted);
        capacity = wanted;
        return;
      }
      capacity = 0;
      addChunk();
      for (int i = 0; i < small.length; i++) {
        set(i, small[i]);
      }
    }
    while (capacity < count) {
      addChunk();
    }
  }

  private void addChunk() {
    int next = (int) (capacity >>> BITS);
    if (next >= views.length) {
      arrays = Arrays.copyOf(arrays, 2 * next + 2);
      views = Arrays.copyOf(views, arrays.length);
      parts = Arrays.copyOf(parts, arrays.length);
    }
    arrays[next] = scratch.claimHeap() ? new long[CHUNK] : null;
    if (arrays[next] == null) {
      parts[next] = scratch.takeMapped();
      views[next] = parts[next].asLongBuffer().put(0, ZEROS);
    }
    capacity += CHUNK;
  }

  public long get(long index) {
    int chunk = (int) (index >>> BITS);
    long[] array = arrays[chunk];
    return array != null ? array[(int) index & MASK] : views[chunk].get((int) index & MASK);
  }

  public void set(long index, long value) {
    int chunk = (int) (index >>> BITS);
    long[] array = arrays[chunk];
    if (array != null) {
      array[(int) index & MASK] = value;
    } else {
      views[chunk].put((int) index & MASK, value);
    }
  }

  /** Empties this array and lets others have its chunks. */
  public void release() {
    for (int chunk = 0; chunk < capacity >>> BITS; chunk++) {
      if (arrays[chunk] != null) {
        scratch.giveBackHeap();
      } else {
        scratch.giveBack(parts[chunk]);
      }
    }
    arrays = new long[][] {new long[0]};
    views = new LongBuffer[0];
    parts = new ByteBuffer[0];
    capacity = 0;
  }
}
