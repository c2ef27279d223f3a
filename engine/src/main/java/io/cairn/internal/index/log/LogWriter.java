package io.cairn.internal.index.log;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Appends to a new file of the log. One thread may append while another syncs. After any failure
 * the file takes no more records, so only its very end can ever be torn.
 */
public final class LogWriter implements Closeable {
  private final LogOutput out;
  private final long serial;

  /** The file and the writer's lock, each with what tells it from another of its name. */
  private final Map<Path, Object> held = new HashMap<>();

  private final int salt = ThreadLocalRandom.current().nextInt();
  private volatile long end;
  private volatile long synced;
  private volatile @Nullable IOException failure;

  /** A second sync can succeed although the system has dropped what the first could not write. */
  private volatile @Nullable IOException failedSync;

  private LogWriter(LogOutput out, long serial) {
    this.out = out;
    this.serial = serial;
  }

  /** Starts the next file of a log, with the number of the first commit that it will have. */
  public static LogWriter create(LogFiles files, long first, LogOutput.Factory outputs)
      throws IOException {
    long serial = files.lastSerial() + 1;
    LogWriter log = new LogWriter(outputs.create(files.path(serial)), serial);
    try {
      for (Path file :
          List.of(files.path(serial), files.folder().resolve(IndexWriter.WRITE_LOCK_NAME))) {
        log.held.put(file, identityOf(file));
      }
      log.write(LogRecord.encodeFileHead(log.salt, first));
      return log;
    } catch (IOException e) {
      IOUtils.closeWhileHandlingException(log);
      throw e;
    }
  }

  /**
   * Appends a record, which is not yet durable. If that fails, those before it can still be synced.
   */
  public void append(LogRecord record) throws IOException {
    write(record.encode(salt, synced));
  }

  private void write(byte[] bytes) throws IOException {
    refuseAfter(failure);
    try {
      out.append(bytes);
    } catch (IOException e) {
      failure = e;
      IOUtils.closeWhileHandlingException(() -> out.truncate(end));
      throw e;
    }
    long before = end;
    end = before + bytes.length;
  }

  /** Makes durable all that was appended before the call. */
  public void sync() throws IOException {
    refuseAfter(failedSync);
    long wanted = end;
    if (wanted > synced) {
      try {
        out.sync();
        requireHeld();
      } catch (IOException e) {
        failedSync = e;
        failure = e;
        throw e;
      }
      synced = wanted;
    }
  }

  /**
   * If the index has been moved, or its lock removed, no one will read what this goes on to write.
   */
  private void requireHeld() throws IOException {
    for (Map.Entry<Path, Object> file : held.entrySet()) {
      if (!file.getValue().equals(identityOf(file.getKey()))) {
        throw new IOException(file.getKey() + " has been removed or replaced under the writer");
      }
    }
  }

  private static Object identityOf(Path file) throws IOException {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return requireNonNullElse(attributes.fileKey(), attributes.creationTime());
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static void refuseAfter(@Nullable IOException earlier) throws IOException {
    if (earlier != null) {
      throw new IOException(earlier.getMessage(), earlier);
    }
  }

  public boolean hasFailed() {
    return failure != null;
  }

  /** Returns where the next record will start. */
  public LogPosition position() {
    return new LogPosition(serial, end);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
