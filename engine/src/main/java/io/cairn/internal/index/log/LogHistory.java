package io.cairn.internal.index.log;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.cairn.CairnException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of past commits, fastest in ascending order, while a writer goes on. The caller
 * must know that a commit has happened before it asks for it. For one thread at a time.
 */
public final class LogHistory implements Closeable {
  private LogFiles files;
  private @Nullable LogReader reader;

  /** The commit whose record the reader stands before. */
  private long next;

  public LogHistory(Path folder) {
    this.files = new LogFiles(folder);
  }

  /** Reads the log of another folder from now on, if it is another. */
  public void moveTo(Path folder) {
    if (!folder.equals(files.folder())) {
      close();
      files = new LogFiles(folder);
    }
  }

  /** Returns the record of a commit, or null if the log no longer has it. */
  public @Nullable LogRecord read(long commit) throws IOException {
    LogRecord record = reader != null && commit == next ? reader.next(commit) : null;
    // A checkpoint that failed leaves its record behind, and the next file has the real one.
    if (record == null || record.kind() != LogRecord.Kind.COMMIT) {
      record = find(commit);
    }
    next = commit + 1;
    return record;
  }

  private @Nullable LogRecord find(long commit) throws IOException {
    close();
    for (long serial : files.serials()) {
      if (files.startsBy(serial, commit)) {
        try {
          reader = LogReader.open(files.path(serial));
        } catch (NoSuchFileException e) {
          return null;
        }
        reader.skipTo(commit);
        return reader.next(commit);
      }
    }
    return null;
  }

  /** Returns the number of the oldest commit that the log has, given that of the latest. */
  public long oldest(long latest) throws IOException {
    for (long serial : Lists.reverse(files.serials())) {
      try (LogReader oldest = LogReader.open(files.path(serial))) {
        return Math.min(oldest.first(), latest + 1);
      } catch (NoSuchFileException | CairnException ignored) {
        // It has been deleted, or was never finished.
      }
    }
    return latest + 1;
  }

  /**
   * Reads all records up to that of the latest commit, and returns how many there are.
   *
   * @throws CairnException if one is damaged or missing
   */
  public long verify(long latest) throws IOException {
    long oldest = oldest(latest);
    for (long commit = oldest; commit <= latest; commit++) {
      if (read(commit) == null && commit >= oldest(latest)) {
        LogReader last = requireNonNull(reader);
        throw last.damaged(last.position(), "the record of commit " + commit + " is not there");
      }
    }
    return latest + 1 - oldest;
  }

  @Override
  public void close() {
    IOUtils.closeWhileHandlingException(reader);
    reader = null;
  }
}
