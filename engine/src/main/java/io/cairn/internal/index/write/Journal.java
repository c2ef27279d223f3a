package io.cairn.internal.index.write;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.log.LogFiles;
import io.cairn.internal.index.log.LogOutput;
import io.cairn.internal.index.log.LogPosition;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.log.LogTail;
import io.cairn.internal.index.log.LogWriter;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Store;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.SyncFailedException;
import java.time.Duration;
import java.util.List;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The writer's side of the log: the file that it appends to, and the bounds on what the log holds.
 * For one thread at a time.
 */
final class Journal {
  /**
   * A reader in another process replays the tail when it opens, so these bound how long that takes.
   */
  private static final int TAIL_STATEMENTS = 20_000;

  private static final long TAIL_BYTES = 8 << 20;

  /** A checkpoint starts a new file once the last is this long. */
  private static final long FILE_BYTES = 256 << 10;

  /** What the log may take of a small index: while its writer is open, and afterwards. */
  private static final long OPEN_BYTES = 32 << 20;

  private static final long CLOSED_BYTES = 1 << 20;
  private static final long MAX_DELTA_BYTES =
      Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 32);

  private final LogFiles files;
  private final LogOutput.@Nullable Factory outputs;
  private final GroupCommit group;

  /** The file that the last checkpoint names, if this writer made it. */
  private @Nullable LogWriter log;

  private long tailStatements;
  private long tailBytes;
  private long tailStartNanos;

  /** Makes a journal which, without a factory, keeps no log. Every commit is then a checkpoint. */
  Journal(Store store, LogOutput.@Nullable Factory outputs) {
    this.files = new LogFiles(store.realFolder());
    this.outputs = outputs;
    this.group = new GroupCommit(store);
  }

  /** Returns the commits that a checkpoint lacks, and deletes the files that belong to none. */
  List<LogRecord> recover(@Nullable LogPosition position, CommitId commit) throws IOException {
    files.sweep(position, commit.commit());
    if (position == null) {
      return List.of();
    }
    LogTail tail = LogTail.after(files.folder(), position, commit).read(false);
    try (RandomAccessFile file = new RandomAccessFile(tail.path().toFile(), "r")) {
      file.getFD().sync(); // it is history from now on, and may never have been synced
    } catch (SyncFailedException ignored) {
      // The checkpoint that follows has its commits.
    }
    return tail.records();
  }

  /** Gives back the room of a checkpoint's record, given what is on disk now that it has failed. */
  void withdraw(@Nullable LogPosition position, CommitId commit) throws IOException {
    files.sweep(position, commit.commit());
    if (position != null) {
      LogFiles.cutAfter(LogTail.after(files.folder(), position, commit).read(false));
    }
  }

  /**
   * Starts the delta of a transaction. Past a sixteenth of the index, a replica does better to copy
   * all.
   */
  CommitDelta.Encoder newDelta(long indexBytes) {
    return new CommitDelta.Encoder(
        outputs == null ? 0 : Math.min(MAX_DELTA_BYTES, Math.max(CLOSED_BYTES, indexBytes / 16)));
  }

  /** Tells whether the log can take a commit without a checkpoint. */
  boolean hasRoomFor(int statements, int bytes) {
    return log != null
        && tailStatements + statements <= TAIL_STATEMENTS
        && tailBytes + bytes <= TAIL_BYTES;
  }

  /** Tells whether the last checkpoint is this writer's, and says where the log goes on. */
  boolean isOpen() {
    return log != null;
  }

  /** Returns how long the oldest commit has waited for a checkpoint. */
  Duration tailAge() {
    return Duration.ofNanos(tailStatements == 0 ? 0 : System.nanoTime() - tailStartNanos);
  }

  boolean hasFailed() {
    return log != null && log.hasFailed();
  }

  /** Appends a commit, which becomes durable and visible with the next {@link #barrier}. */
  void append(LogRecord record, int statements, IndexView view) throws IOException {
    LogWriter open = requireNonNull(log);
    open.append(record);
    group.add(open, view);
    tailStartNanos = tailStatements == 0 ? System.nanoTime() : tailStartNanos;
    tailStatements += Math.max(1, statements);
    tailBytes += record.delta().length;
  }

  /** Returns what waits until the commits so far are durable and visible. Any thread may ask. */
  Runnable barrier() {
    return group.barrier();
  }

  /**
   * Gets ready for a checkpoint, and returns where the log will go on after it.
   *
   * @param commit the number of the checkpoint's commit
   * @param record that commit, unless the log has it already
   */
  @Nullable LogPosition prepare(long commit, @Nullable LogRecord record) throws IOException {
    group.barrier().run();
    if (outputs == null) {
      return null;
    }
    if (log == null || log.position().offset() > FILE_BYTES) {
      close();
      log = LogWriter.create(files, record == null ? commit + 1 : commit, outputs);
    }
    if (record != null) {
      log.append(record);
    }
    log.sync();
    tailStatements = 0;
    tailBytes = 0;
    return log.position();
  }

  /** Deletes the oldest files after a checkpoint. Those that stay in the way go after the next. */
  void trim(long indexBytes) {
    boolean isOpen = log != null;
    // A follower that is a moment behind must not lose the file that has just been left.
    IOUtils.closeWhileHandlingException(
        () ->
            files.trim(
                Math.max(isOpen ? OPEN_BYTES : CLOSED_BYTES, indexBytes / 10), isOpen ? 2 : 0));
  }

  /** Settles the commits that wait, and leaves the file. */
  void close() {
    group.drain();
    IOUtils.closeWhileHandlingException(log);
    log = null;
  }
}
