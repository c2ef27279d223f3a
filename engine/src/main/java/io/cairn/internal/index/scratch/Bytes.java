package io.cairn.internal.index.scratch;

import static io.cairn.internal.index.scratch.Scratch.CHUNK_BITS;
import static io.cairn.internal.index.scratch.Scratch.CHUNK_BYTES;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Bytes in scratch memory, which are only ever appended. It starts small. */
final class Bytes {
  private static final int MASK = CHUNK_BYTES - 1;

  private final Scratch scratch;
  private ByteBuffer[] chunks = {ByteBuffer.allocate(0)};
  private long capacity;
  private long size;

  Bytes(Scratch scratch) {
    this.scratch = scratch;
  }

  /** Appends some bytes, and returns where they start. */
  long append(byte[] from, int start, int length) {
    long position = size;
    size += length;
    if (size > capacity) {
      grow();
    }
    for (int done = 0, part; done < length; done += part) {
      long at = position + done;
      part = Math.min(length - done, CHUNK_BYTES - ((int) at & MASK));
      chunks[(int) (at >>> CHUNK_BITS)].put((int) at & MASK, from, start + done, part);
    }
    return position;
  }

  private void grow() {
    if (capacity < CHUNK_BYTES) {
      long wanted = Math.max(256, 2 * size);
      ByteBuffer first =
          wanted < CHUNK_BYTES ? ByteBuffer.allocate((int) wanted) : scratch.takeBytes();
      chunks[0] = first.put(0, chunks[0], 0, (int) capacity);
      capacity = first.capacity();
    }
    for (; capacity < size; capacity += CHUNK_BYTES) {
      int next = (int) (capacity >>> CHUNK_BITS);
      chunks = next < chunks.length ? chunks : Arrays.copyOf(chunks, 2 * next);
      chunks[next] = scratch.takeBytes();
    }
  }

  byte get(long position) {
    return chunks[(int) (position >>> CHUNK_BITS)].get((int) position & MASK);
  }

  void read(long position, byte[] into, int length) {
    for (int done = 0, part; done < length; done += part) {
      long at = position + done;
      part = Math.min(length - done, CHUNK_BYTES - ((int) at & MASK));
      chunks[(int) (at >>> CHUNK_BITS)].get((int) at & MASK, into, done, part);
    }
  }
}
