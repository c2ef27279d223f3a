package io.cairn.internal.index.log;

import static java.util.Objects.requireNonNull;

import io.cairn.CairnException;
import io.cairn.internal.index.log.LogRecord.Head;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one file of the log, while a writer in any process may append to it. A torn
 * tail reads as the end of the file, and damage before it is an error. For one thread at a time.
 */
public final class LogReader implements Closeable {
  private static final int WINDOW = 1 << 15;

  private final Path path;
  private final RandomAccessFile file;
  private int salt;
  private long first;
  private long position = LogRecord.FILE_HEAD;

  /** How long the file was when it was last asked. No byte below that changes. */
  private long length;

  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowStart;

  private LogReader(Path path, RandomAccessFile file) {
    this.path = path;
    this.file = file;
  }

  /**
   * Opens a file at its first record.
   *
   * @throws NoSuchFileException if the writer has deleted it
   */
  public static LogReader open(Path path) throws IOException {
    LogReader reader;
    try {
      reader = new LogReader(path, new RandomAccessFile(path.toFile(), "r"));
    } catch (FileNotFoundException e) {
      throw Files.exists(path)
          ? new AccessDeniedException(e.getMessage())
          : new NoSuchFileException(path.toString());
    }
    try {
      reader.readFileHead();
      return reader;
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(reader);
      throw e;
    }
  }

  private void readFileHead() throws IOException {
    length = Math.min(file.length(), LogRecord.FILE_HEAD);
    ByteBuffer head = read(0, LogRecord.FILE_HEAD);
    if (head == null
        || head.getInt() != LogRecord.MAGIC
        || !LogRecord.isChecked(head, LogRecord.FILE_HEAD)) {
      throw damaged(0, "it does not start as a file of the log does");
    }
    salt = head.getInt();
    first = head.getLong();
  }

  /** Returns the number of the commit that the file starts with. */
  long first() {
    return first;
  }

  /** Returns where the next record starts. */
  public long position() {
    return position;
  }

  /** Returns how long the file was when its end was last looked for. */
  long lengthSeen() {
    return length;
  }

  void seek(long offset) throws IOException {
    length = file.length();
    if (length < offset) {
      throw damaged(length, "it is cut short");
    }
    position = offset;
  }

  /** Passes over the records before that of a commit, without reading their changes. */
  void skipTo(long commit) throws IOException {
    length = file.length();
    for (Head head = head(position);
        head != null && head.commit() < commit;
        head = head(position)) {
      position += LogRecord.sizeWith(head.length());
    }
  }

  /** Returns the next record, which must be that of a commit, or null if there is none yet. */
  @Nullable LogRecord next(long commit) throws IOException {
    LogRecord record = record();
    if (record == null) {
      length = file.length();
      record = record();
    }
    if (record == null) {
      if (isVouchedFor()) {
        throw wrongChecksum(commit);
      }
      return null;
    }
    if (record.commit() != commit) {
      throw damaged(position, "commit " + record.commit() + " stands where " + commit + " belongs");
    }
    position += LogRecord.sizeWith(record.delta().length);
    return record;
  }

  private @Nullable LogRecord record() throws IOException {
    Head head = head(position);
    ByteBuffer body =
        head == null ? null : read(position + LogRecord.HEAD, head.length() + Integer.BYTES);
    if (head == null || body == null || !LogRecord.isChecked(body, body.limit())) {
      return null;
    }
    byte[] delta = new byte[head.length()];
    body.get(delta);
    return new LogRecord(head.kind(), head.commit(), head.id(), head.previous(), delta);
  }

  /** Tells whether a later record was written when the one at the position had been synced. */
  private boolean isVouchedFor() throws IOException {
    for (long at = position + 1; at + LogRecord.HEAD <= length; at++) {
      boolean isRuledOut =
          at >= windowStart
              && at - windowStart + Integer.BYTES <= window.limit()
              && window.getInt((int) (at - windowStart)) != salt;
      Head later = isRuledOut ? null : head(at);
      if (later != null && later.synced() > position) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Head head(long at) throws IOException {
    ByteBuffer bytes = read(at, LogRecord.HEAD);
    return bytes == null ? null : Head.decode(bytes, salt);
  }

  /** Returns some bytes, or null if the file ends before they do. */
  private @Nullable ByteBuffer read(long at, int count) throws IOException {
    if (at + count > length) {
      return null;
    }
    if (at < windowStart || at + count > windowStart + window.limit()) {
      byte[] bytes = new byte[(int) Math.min(length - at, Math.max(count, WINDOW))];
      int filled = 0;
      file.seek(at);
      // A writer cuts off what it could not append whole, so the file may have become shorter.
      for (int more = 0; more >= 0 && filled < bytes.length; filled += Math.max(0, more)) {
        more = file.read(bytes, filled, bytes.length - filled);
      }
      window = ByteBuffer.wrap(bytes, 0, filled);
      windowStart = at;
    }
    return at + count > windowStart + window.limit()
        ? null
        : window.slice((int) (at - windowStart), count);
  }

  /** Verifies and copies the file up to the position. */
  public void copyTo(OutputStream out) throws IOException {
    long end = position;
    position = LogRecord.FILE_HEAD;
    for (long commit = first; position < end; commit++) {
      if (next(commit) == null) {
        throw wrongChecksum(commit);
      }
    }
    for (long at = 0; at < position; at += WINDOW) {
      ByteBuffer bytes = requireNonNull(read(at, (int) Math.min(WINDOW, position - at)));
      out.write(bytes.array(), bytes.arrayOffset(), bytes.limit());
    }
  }

  private CairnException wrongChecksum(long commit) {
    return damaged(position, "the record of commit " + commit + " has a wrong checksum");
  }

  CairnException damaged(long at, String why) {
    return new CairnException(
        CairnException.Kind.CORRUPT, "%s is damaged at byte %d: %s".formatted(path, at, why));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
