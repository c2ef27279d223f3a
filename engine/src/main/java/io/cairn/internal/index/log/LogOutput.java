package io.cairn.internal.index.log;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file that is being appended to. Lucene's outputs cannot be synced while they are open, so tests
 * inject the faults of the log here.
 */
public interface LogOutput extends Closeable {
  /** Makes new files. */
  interface Factory {
    LogOutput create(Path file) throws IOException;
  }

  void append(byte[] bytes) throws IOException;

  /** Makes durable all that was appended before the call. Another thread may append meanwhile. */
  void sync() throws IOException;

  void truncate(long length) throws IOException;

  /**
   * Makes a real file. It is no channel, which an interrupt of the committing thread would close.
   */
  static LogOutput create(Path path) throws IOException {
    RandomAccessFile file = new RandomAccessFile(Files.createFile(path).toFile(), "rw");
    return new LogOutput() {
      @Override
      public void append(byte[] bytes) throws IOException {
        file.write(bytes);
      }

      @Override
      public void sync() throws IOException {
        file.getFD().sync();
      }

      @Override
      public void truncate(long length) throws IOException {
        file.setLength(length);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
