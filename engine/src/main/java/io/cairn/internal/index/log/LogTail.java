package io.cairn.internal.index.log;

import io.cairn.CairnException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The commits that the log has beyond a checkpoint, as far as they have been read.
 *
 * @param path the file that has them
 * @param records those that the last reading added
 * @param last the last commit so far
 * @param offset where the record of the next would start
 * @param lengthSeen how long the file was. It is longer than the offset if its tail is torn
 */
public record LogTail(
    Path path, List<LogRecord> records, CommitId last, long offset, long lengthSeen) {
  /** Returns the tail of a checkpoint, of which nothing has been read. */
  public static LogTail after(Path folder, LogPosition position, CommitId commit) {
    return new LogTail(
        folder.resolve(position.fileName()), List.of(), commit, position.offset(), -1);
  }

  /** Tells whether there may be more to read. */
  public boolean hasGrown() {
    return path.toFile().length() != lengthSeen;
  }

  /**
   * Reads on.
   *
   * @param lenient whether to take damage for the end, and so lose what follows it
   */
  public LogTail read(boolean lenient) throws IOException {
    try (LogReader reader = LogReader.open(path)) {
      return read(reader, lenient);
    } catch (NoSuchFileException | CairnException e) {
      if (!lenient) {
        throw e;
      }
      return new LogTail(path, List.of(), last, offset, path.toFile().length());
    }
  }

  /** Does the same with a reader of the file, which is left after the last commit. */
  public LogTail read(LogReader reader, boolean lenient) throws IOException {
    List<LogRecord> found = new ArrayList<>();
    long end = offset;
    CommitId at = last;
    try {
      reader.seek(offset);
      // The commit of any other kind of record counts only once its checkpoint is there.
      for (LogRecord record;
          (record = reader.next(at.commit() + 1)) != null
              && record.kind() == LogRecord.Kind.COMMIT; ) {
        if (record.previous() != at.id()) {
          throw reader.damaged(end, "it goes on from a commit of another index");
        }
        found.add(record);
        at = new CommitId(record.commit(), record.id());
        end = reader.position();
      }
    } catch (CairnException e) {
      if (!lenient) {
        throw e;
      }
    }
    long length = reader.lengthSeen();
    reader.seek(Math.min(end, length));
    return new LogTail(path, found, at, end, length);
  }

  /** Returns this tail without its records, once they have been replayed. */
  public LogTail replayed() {
    return new LogTail(path, List.of(), last, offset, lengthSeen);
  }
}
