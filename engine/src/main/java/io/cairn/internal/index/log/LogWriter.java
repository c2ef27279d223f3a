package io.cairn.internal.index.log;

import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Appends to a new file of the log. One thread may append while another syncs. After any failure
 * the file takes no more records, so only its very end can ever be torn.
 */
public final class LogWriter implements Closeable {
  private final LogOutput out;
  private final long serial;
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
      } catch (IOException e) {
        failedSync = e;
        failure = e;
        throw e;
      }
      synced = wanted;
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
