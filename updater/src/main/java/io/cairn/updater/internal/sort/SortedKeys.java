package io.cairn.updater.internal.sort;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.internal.index.store.StorageErrors;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.ChecksumIndexInput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.OfflineSorter;
import org.apache.lucene.util.OfflineSorter.BufferSize;
import org.apache.lucene.util.OfflineSorter.ByteSequencesReader;
import org.apache.lucene.util.OfflineSorter.ByteSequencesWriter;
import org.jspecify.annotations.Nullable;

/**
 * A set of byte strings in temporary files: first filled, then read in order any number of times.
 * Lucene sorts them; the files are written here because its own take no key above 32 KiB.
 *
 * <pre>
 * File = (shared:VInt rest:VInt byte*)* Footer    each key without what it shares with the last
 * </pre>
 */
public final class SortedKeys implements Closeable {
  private static final long BUFFER_MIB =
      Math.max(1, Math.min(256, Runtime.getRuntime().maxMemory() / (10 << 20)));
  private static final int MERGE_WIDTH = 32;

  private final BufferSize buffer;
  private final Path folder;
  private final Directory directory;
  private final IndexOutput unsorted;
  private final Writer writer;
  private @Nullable String sorted;

  /** Makes an empty set in a new subfolder of {@code parent}, which closing deletes. */
  public SortedKeys(Path parent) throws IOException {
    this(parent, BUFFER_MIB);
  }

  SortedKeys(Path parent, long bufferMib) throws IOException {
    buffer = BufferSize.megabytes(bufferMib);
    folder = Files.createTempDirectory(parent, "sort");
    directory = new NIOFSDirectory(folder, NoLockFactory.INSTANCE);
    unsorted = directory.createOutput("keys", IOContext.DEFAULT);
    writer = new Writer(unsorted);
  }

  /** Adds a key. A failure is unchecked, so that it passes through the parsers as it is. */
  public void add(byte[] key) {
    try {
      writer.write(key);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Sorts, unless that has been done. No key may be added afterwards. */
  @CanIgnoreReturnValue
  public String sort() throws IOException {
    if (sorted == null) {
      CodecUtil.writeFooter(unsorted);
      writer.close();
      sorted = new Sorter(directory, buffer).sort(unsorted.getName());
      directory.deleteFile(unsorted.getName());
    }
    return sorted;
  }

  /** Returns the keys in unsigned order, each once. */
  public Pass read() throws IOException {
    String name = sort();
    return new Pass(new Reader(directory.openChecksumInput(name, IOContext.READONCE), name));
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(writer, directory, () -> IOUtils.rm(folder));
  }

  /** One reading of the keys. */
  public static final class Pass implements Closeable {
    private final Reader reader;
    private byte @Nullable [] last;

    private Pass(Reader reader) {
      this.reader = reader;
    }

    /** Returns the next key, or null after the last. */
    public byte @Nullable [] next() throws IOException {
      for (BytesRef read = reader.next(); read != null; read = reader.next()) {
        byte[] key = Arrays.copyOf(read.bytes, read.length);
        if (!Arrays.equals(key, last)) {
          last = key;
          return key;
        }
      }
      return null;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }

  private static final class Sorter extends OfflineSorter {
    Sorter(Directory directory, BufferSize buffer) {
      super(directory, "run", DEFAULT_COMPARATOR, buffer, MERGE_WIDTH, -1, null, 0);
    }

    @Override
    protected ByteSequencesWriter getWriter(IndexOutput out, long itemCount) {
      return new Writer(out);
    }

    @Override
    protected ByteSequencesReader getReader(ChecksumIndexInput in, String name) {
      return new Reader(in, name);
    }
  }

  private static final class Writer extends ByteSequencesWriter {
    private final BytesRefBuilder last = new BytesRefBuilder();

    Writer(IndexOutput out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      int mismatch = Arrays.mismatch(last.bytes(), 0, last.length(), bytes, start, start + length);
      int shared = mismatch < 0 ? length : mismatch;
      out.writeVInt(shared);
      out.writeVInt(length - shared);
      out.writeBytes(bytes, start + shared, length - shared);
      last.copyBytes(bytes, start, length);
    }
  }

  private static final class Reader extends ByteSequencesReader {
    private final BytesRefBuilder key = new BytesRefBuilder();

    Reader(ChecksumIndexInput in, String name) {
      super(in, name);
    }

    @Override
    public @Nullable BytesRef next() throws IOException {
      StorageErrors.checkInterrupt();
      if (in.getFilePointer() >= end) {
        return null;
      }
      int shared = in.readVInt();
      int rest = in.readVInt();
      key.grow(shared + rest);
      key.setLength(shared + rest);
      in.readBytes(key.bytes(), shared, rest);
      return key.get();
    }
  }
}
