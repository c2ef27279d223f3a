package io.cairn.internal.index.segment;

import java.io.IOException;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.ByteBuffersIndexInput;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.NoLockFactory;

/**
 * Files on the heap, written through a plain array. The codec writes single bytes, and Lucene's own
 * outputs take a lock or go through a byte buffer for each.
 */
final class HeapDirectory extends FilterDirectory {
  HeapDirectory() {
    super(
        new ByteBuffersDirectory(
            NoLockFactory.INSTANCE, ByteBuffersDataOutput::new, HeapDirectory::input));
  }

  /** Lucene's own formats a description of each file, which is slower than writing a small one. */
  private static IndexInput input(String name, ByteBuffersDataOutput written) {
    return new ByteBuffersIndexInput(written.toDataInput(), name);
  }

  @Override
  public IndexOutput createOutput(String name, IOContext context) throws IOException {
    return new Buffered(in.createOutput(name, context));
  }

  @Override
  public IndexOutput createTempOutput(String prefix, String suffix, IOContext context)
      throws IOException {
    return new Buffered(in.createTempOutput(prefix, suffix, context));
  }

  private static final class Buffered extends IndexOutput {
    private final IndexOutput out;
    private final byte[] buffer = new byte[4096];
    private int size;

    Buffered(IndexOutput out) {
      super(out.getName(), out.getName());
      this.out = out;
    }

    @Override
    public void writeByte(byte value) throws IOException {
      if (size == buffer.length) {
        drain();
      }
      buffer[size++] = value;
    }

    @Override
    public void writeBytes(byte[] bytes, int start, int length) throws IOException {
      if (length > buffer.length - size) {
        drain();
        out.writeBytes(bytes, start, length);
      } else {
        System.arraycopy(bytes, start, buffer, size, length);
        size += length;
      }
    }

    private void drain() throws IOException {
      if (size > 0) {
        out.writeBytes(buffer, 0, size);
        size = 0;
      }
    }

    @Override
    public long getFilePointer() {
      return out.getFilePointer() + size;
    }

    @Override
    public long getChecksum() throws IOException {
      drain();
      return out.getChecksum();
    }

    @Override
    public void close() throws IOException {
      drain();
      out.close();
    }
  }
}
