package io.cairn.internal.index.scratch;

import static io.cairn.internal.index.scratch.Scratch.CHUNK_BITS;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A growable array of ints in scratch memory. It starts small.
 *
 * <p>{@link #get} and {@link #set} are inlined in hundreds of places, so they must stay tiny. With
 * a byte buffer of either kind behind them, compiling their callers took a fifth of a load.
 */
public final class Ints {
  private static final int BITS = CHUNK_BITS - 2;
  private static final int CHUNK = 1 << BITS;
  private static final int MASK = CHUNK - 1;

  private final Scratch scratch;

  /** Each chunk is in one of these: an array, or else a view of a part of the file. */
  private int[] @Nullable [] arrays = {new int[0]};

  private IntBuffer[] views = {};
  private ByteBuffer[] parts = {};
  private long capacity;

  public Ints(Scratch scratch) {
    this.scratch = scratch;
  }

  /** Returns {@code count} zeros. */
  public static Ints zeros(Scratch scratch, long count) {
    Ints ints = new Ints(scratch);
    ints.reserve(count);
    int[] zeros = new int[(int) Math.min(count, 1024)];
    for (long at = 0; at < count; at += zeros.length) {
      ints.write(at, zeros, 0, (int) Math.min(zeros.length, count - at));
    }
    return ints;
  }

  /** Makes room for {@code count} in all. The new room holds arbitrary values. */
  public void reserve(long count) {
    if (count > capacity) {
      grow(count);
    }
  }

  private void grow(long count) {
    if (capacity < CHUNK) {
      int[] small = requireNonNull(arrays[0]);
      long wanted = Math.max(64, 2 * count);
      if (wanted < CHUNK) {
        arrays[0] = Arrays.copyOf(small, (int) wanted);
        capacity = wanted;
        return;
      }
      capacity = 0;
      addChunk();
      write(0, small, 0, small.length);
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
    arrays[next] = scratch.takeInts();
    if (arrays[next] == null) {
      parts[next] = scratch.takeMapped();
      views[next] = parts[next].asIntBuffer();
    }
    capacity += CHUNK;
  }

  public int get(long index) {
    int chunk = (int) (index >>> BITS);
    int[] array = arrays[chunk];
    return array != null ? array[(int) index & MASK] : views[chunk].get((int) index & MASK);
  }

  public void set(long index, int value) {
    int chunk = (int) (index >>> BITS);
    int[] array = arrays[chunk];
    if (array != null) {
      array[(int) index & MASK] = value;
    } else {
      views[chunk].put((int) index & MASK, value);
    }
  }

  void read(long index, int[] into, int length) {
    for (int done = 0, part; done < length; done += part) {
      int chunk = (int) ((index + done) >>> BITS);
      int at = (int) (index + done) & MASK;
      part = Math.min(length - done, CHUNK - at);
      int[] array = arrays[chunk];
      if (array != null) {
        System.arraycopy(array, at, into, done, part);
      } else {
        views[chunk].get(at, into, done, part);
      }
    }
  }

  void write(long index, int[] from, int start, int length) {
    for (int done = 0, part; done < length; done += part) {
      int chunk = (int) ((index + done) >>> BITS);
      int at = (int) (index + done) & MASK;
      part = Math.min(length - done, CHUNK - at);
      int[] array = arrays[chunk];
      if (array != null) {
        System.arraycopy(from, start + done, array, at, part);
      } else {
        views[chunk].put(at, from, start + done, part);
      }
    }
  }

  /** Empties this array and lets others have its chunks. */
  public void release() {
    for (int chunk = 0; chunk < capacity >>> BITS; chunk++) {
      int[] array = arrays[chunk];
      if (array != null) {
        scratch.giveBack(array);
      } else {
        scratch.giveBack(parts[chunk]);
      }
    }
    arrays = new int[][] {new int[0]};
    views = new IntBuffer[0];
    parts = new ByteBuffer[0];
    capacity = 0;
  }
}
