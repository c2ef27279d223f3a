package io.cairn.internal.scratch;

import static io.cairn.internal.scratch.Scratch.CHUNK_BITS;
import static io.cairn.internal.scratch.Scratch.CHUNK_BYTES;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;

/** A growable run of scratch memory, read as bytes or as ints. It starts small. */
public final class Memory {
  private static final int MASK = CHUNK_BYTES - 1;

  private final Scratch scratch;
  private ByteBuffer[] chunks = {Scratch.onHeap(0)};
  private long capacity;

  public Memory(Scratch scratch) {
    this.scratch = scratch;
  }

  /** Returns memory for {@code count} ints, all zero. */
  public static Memory zeroedInts(Scratch scratch, long count) {
    Memory memory = new Memory(scratch);
    memory.reserveInts(count);
    for (long i = 0; i < count; i++) {
      memory.setInt(i, 0);
    }
    return memory;
  }

  public void reserveInts(long count) {
    reserve(count * Integer.BYTES);
  }

  /** Makes room for {@code bytes} in all. The new room holds arbitrary values. */
  public void reserve(long bytes) {
    if (bytes > capacity) {
      grow(bytes);
    }
  }

  private void grow(long bytes) {
    if (capacity < CHUNK_BYTES) {
      long wanted = Math.max(256, 2 * bytes);
      ByteBuffer first = wanted < CHUNK_BYTES ? Scratch.onHeap((int) wanted) : scratch.take();
      chunks[0] = first.put(0, chunks[0], 0, (int) capacity);
      capacity = first.capacity();
    }
    while (capacity < bytes) {
      int next = (int) (capacity >>> CHUNK_BITS);
      if (next == chunks.length) {
        chunks = Arrays.copyOf(chunks, 2 * next);
      }
      chunks[next] = scratch.take();
      capacity += CHUNK_BYTES;
    }
  }

  public int getInt(long index) {
    return chunks[(int) (index >>> (CHUNK_BITS - 2))].getInt(((int) index << 2) & MASK);
  }

  public void setInt(long index, int value) {
    chunks[(int) (index >>> (CHUNK_BITS - 2))].putInt(((int) index << 2) & MASK, value);
  }

  void readInts(long index, int[] into, int length) {
    for (int done = 0; done < length; ) {
      IntBuffer rest = intsFrom(index + done);
      int part = Math.min(length - done, rest.remaining());
      rest.get(into, done, part);
      done += part;
    }
  }

  void writeInts(long index, int[] from, int start, int length) {
    for (int done = 0; done < length; ) {
      IntBuffer rest = intsFrom(index + done);
      int part = Math.min(length - done, rest.remaining());
      rest.put(from, start + done, part);
      done += part;
    }
  }

  /** Returns the ints from an index to the end of its chunk. */
  private IntBuffer intsFrom(long index) {
    return chunks[(int) (index >>> (CHUNK_BITS - 2))]
        .asIntBuffer()
        .position((int) index & (MASK >>> 2));
  }

  public void read(long position, byte[] into, int start, int length) {
    for (int done = 0; done < length; ) {
      long at = position + done;
      int part = Math.min(length - done, CHUNK_BYTES - ((int) at & MASK));
      chunks[(int) (at >>> CHUNK_BITS)].get((int) at & MASK, into, start + done, part);
      done += part;
    }
  }

  public void write(long position, byte[] from, int start, int length) {
    for (int done = 0; done < length; ) {
      long at = position + done;
      int part = Math.min(length - done, CHUNK_BYTES - ((int) at & MASK));
      chunks[(int) (at >>> CHUNK_BITS)].put((int) at & MASK, from, start + done, part);
      done += part;
    }
  }

  /** Empties this memory and lets others have its chunks. */
  public void release() {
    for (int i = 0; i < capacity >>> CHUNK_BITS; i++) {
      scratch.giveBack(chunks[i]);
    }
    chunks = new ByteBuffer[] {Scratch.onHeap(0)};
    capacity = 0;
  }
}
