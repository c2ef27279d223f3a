package io.cairn.internal.index.write;

import static java.util.Objects.requireNonNull;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.log.LogOutput;
import io.cairn.internal.index.log.LogPosition;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.util.IOSupplier;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The one writer of an index. It holds the write lock from opening to closing, and works on one
 * transaction at a time: any number of batches, then a commit or a rollback.
 *
 * <p>A commit is a record in the log while its documents fit on the heap and the log has room. Any
 * other is a checkpoint, and so is a writer's first. After a failure the writer lets go of all that
 * it has in memory, and the next transaction starts from what is on disk, as it does after a crash.
 */
public final class Committer implements AutoCloseable {
  /** How many statements a batch really added and removed. */
  public record Counts(long added, long removed) {}

  private static final long MAX_HEAP_BYTES = 64 << 20;
  private static final Duration IDLE = Duration.ofSeconds(1);
  private static final Duration OLDEST_TAIL = Duration.ofSeconds(30);

  /** What the open transaction has applied. */
  private static final class Draft {
    final CommitDelta.Encoder delta;
    final long id;
    IndexView view;

    Draft(IndexView view, CommitDelta.Encoder delta) {
      this.id = CommitId.after(view.manifest().get(Counter.COMMIT_ID));
      this.view = view;
      this.delta = delta;
    }
  }

  private final WriterThread thread;
  private final Lock lock;
  private final Store store;
  private final Checkpoints checkpoints;
  private final Journal journal;

  /** Keeps the chore of an idle writer and the calls of a transaction apart. */
  private final ReentrantLock busy = new ReentrantLock();

  /** The last commit, which may still wait for its sync. It is there while the writer is open. */
  private @Nullable IndexView head;

  private @Nullable Draft draft;
  private long lastCommitNanos;
  private boolean hasChore;

  /**
   * Whether a failure has left commits in the log, which want a checkpoint before any transaction
   * does.
   */
  private boolean owesRecovery;

  /**
   * Versions stamp what is cached, so none may be used twice: not after a rollback, nor by another
   * index that takes this one's place under a reader. Hence they start from the clock.
   */
  private long lastVersion = System.currentTimeMillis() * 1000;

  private Committer(WriterThread thread, Lock lock, Store store, LogOutput.@Nullable Factory log) {
    this.thread = thread;
    this.lock = lock;
    this.store = store;
    store.own();
    this.checkpoints = new Checkpoints(thread, lock, store);
    this.journal = new Journal(store, log);
  }

  /**
   * Takes the write lock, and makes an empty index with these bounds if there is none.
   *
   * @param log makes the files of the log, or is null for an index that is written once
   */
  public static Committer open(
      Path folder, Directory directory, BlockBounds bounds, LogOutput.@Nullable Factory log) {
    WriterThread thread = new WriterThread();
    try {
      return thread.call(
          () -> {
            Lock lock = lock(folder, directory);
            try {
              create(folder, new WriterDirectory(directory, lock), bounds);
              return new Committer(thread, lock, new Store(folder, directory, Replay::of), log);
            } catch (IOException | RuntimeException | Error e) {
              IOUtils.closeWhileHandlingException(lock);
              throw e;
            }
          });
    } catch (RuntimeException | Error e) {
      thread.close();
      throw e;
    }
  }

  private static Lock lock(Path folder, Directory directory) {
    try {
      return directory.obtainLock(IndexWriter.WRITE_LOCK_NAME);
    } catch (LockObtainFailedException e) {
      throw new CairnException(
          Kind.LOCKED, folder + " is being written by another writer; there can be only one", e);
    } catch (IOException e) {
      String why = Files.isWritable(folder) ? e.toString() : "it is read-only";
      throw new CairnException(Kind.STORAGE, "cannot write to " + folder + ": " + why, e);
    }
  }

  private static void create(Path folder, Directory directory, BlockBounds bounds)
      throws IOException {
    IndexFolder.syncEntry(folder);
    if (!DirectoryReader.indexExists(directory)) {
      try (IndexWriter creator = new IndexWriter(directory, WriterSettings.forIndex())) {
        creator.setLiveCommitData(Manifest.empty(bounds).encode().entrySet());
        creator.commit();
      }
    }
  }

  public Store store() {
    return store;
  }

  private <T> T locked(IOSupplier<T> work) {
    busy.lock();
    try {
      return work.get();
    } catch (IOException e) {
      throw StorageErrors.of(e);
    } finally {
      busy.unlock();
    }
  }

  /** Gets ready for a transaction. One that failed, or a merge that did, has left this to it. */
  void begin() {
    locked(
        () -> {
          if (head != null && (journal.hasFailed() || !checkpoints.isOpen())) {
            discard();
          }
          return true;
        });
  }

  /** Returns the index as the open transaction has it so far, for the caller to close. */
  public IndexView head() {
    return locked(
        () -> draft != null ? draft.view.retain() : head != null ? head.retain() : store.acquire());
  }

  /**
   * Begins a transaction on an empty index, whose commit replaces all that is on disk, in whatever
   * format. After a failure only {@link #rollback} may follow.
   */
  public void startOver(BlockBounds bounds) {
    locked(
        () -> {
          discard();
          checkpoints.openEmpty();
          journal.recover(null, new CommitId(0, 0));
          head = checkpoints.reopen(Manifest.empty(bounds));
          draft = new Draft(head.retain(), journal.newDelta(0));
          return true;
        });
  }

  /** Applies a batch, without committing. After a failure only {@link #rollback} may follow. */
  public Counts apply(ChangeSet changes) {
    return locked(
        () -> {
          StorageErrors.checkInterrupt();
          IndexView committed = head != null ? head : start();
          if (draft == null) {
            draft = new Draft(committed.retain(), journal.newDelta(checkpoints.bytes()));
          }
          IndexView base = draft.view;
          BatchOutput output =
              new BatchOutput(
                  base, checkpoints, Math.min(MAX_HEAP_BYTES, changes.share.heapBytes() / 16));
          BatchUpdate.Result result =
              new BatchUpdate(changes, output, draft.delta, nextVersion(base)).apply();
          if (!result.manifest().equals(base.manifest())) {
            draft.view =
                output.finish(result.manifest().numbered(committed.commit() + 1, draft.id));
            base.close();
          }
          return new Counts(result.added(), result.removed());
        });
  }

  private long nextVersion(IndexView base) {
    lastVersion = Math.max(lastVersion, base.version()) + 1;
    return lastVersion;
  }

  /**
   * Opens Lucene's writer, and returns the last commit. What only the log has becomes a checkpoint.
   */
  private IndexView start() throws IOException {
    try {
      Map<String, String> data = checkpoints.last();
      checkpoints.open();
      try (IndexView last = checkpoints.reopen(Manifest.decode(data, store.folder().toString()))) {
        List<LogRecord> tail = journal.recover(LogPosition.decode(data), last.commitId());
        head = Replay.of(last, tail, nextVersion(last));
        if (tail.isEmpty()) {
          store.publish(head);
        } else {
          checkpoint(head, journal.prepare(head.commit(), null));
        }
      }
      return requireNonNull(head);
    } catch (IOException | RuntimeException | Error e) {
      discard();
      throw e;
    }
  }

  /**
   * Commits the applied batches. The next transaction may begin at once.
   *
   * @return what waits until they are durable and visible, which no interrupt stops
   */
  public Runnable commit() {
    return locked(
        () -> {
          if (draft != null
              && head != null
              && (draft.view.commit() > head.commit() || checkpoints.isDirty())) {
            StorageErrors.checkInterrupt();
            commit(head, draft);
            lastCommitNanos = System.nanoTime();
            settleIn(IDLE);
          }
          dropDraft();
          return journal.barrier();
        });
  }

  private void commit(IndexView before, Draft changes) throws IOException {
    IndexView view = changes.view;
    byte[] delta =
        changes.delta.finish(
            view.manifest().editsSince(before.manifest()), newOntology(before, view));
    int statements = changes.delta.statements();
    boolean isLogged =
        delta != null && !checkpoints.isDirty() && journal.hasRoomFor(statements, delta.length);
    LogRecord record =
        new LogRecord(
            isLogged
                ? LogRecord.Kind.COMMIT
                : delta != null ? LogRecord.Kind.CHECKPOINT : LogRecord.Kind.OMITTED,
            view.commit(),
            changes.id,
            before.manifest().get(Counter.COMMIT_ID),
            delta == null ? new byte[0] : delta);
    try {
      if (isLogged) {
        journal.append(record, statements, view);
        advance(view.retain());
        store.landmarks().moveIfBusy();
      } else {
        checkpoint(
            view, journal.prepare(view.commit(), view.commit() > before.commit() ? record : null));
      }
    } catch (IOException | RuntimeException | Error e) {
      discard();
      IOUtils.closeWhileHandlingException(this::withdraw);
      throw e;
    }
  }

  private void withdraw() throws IOException {
    Map<String, String> data = checkpoints.last();
    journal.withdraw(LogPosition.decode(data), CommitId.decode(data));
  }

  /** Returns the ontology as a {@link CommitDelta} has it. */
  private static byte @Nullable [] newOntology(IndexView before, IndexView after) {
    return before.manifest().get(Counter.ONTOLOGY_VERSION)
            == after.manifest().get(Counter.ONTOLOGY_VERSION)
        ? null
        : Objects.requireNonNullElse(after.ontology(), new byte[0]);
  }

  /** Writes a view as the checkpoint, with any merges that have ended, and makes that the head. */
  private void checkpoint(IndexView view, @Nullable LogPosition next) {
    checkpoints.flush(view);
    try (IndexView written = checkpoints.reopen(view.manifest())) {
      checkpoints.commit(view.manifest(), next);

      store.publish(written);
      advance(written.retain());
    }
    journal.trim(checkpoints.bytes());
  }

  private void advance(@Nullable IndexView next) {
    if (head != null) {
      head.close();
    }
    head = next;
  }

  private void dropDraft() {
    if (draft != null) {
      draft.view.close();
      draft = null;
    }
  }

  private void settleIn(Duration delay) {
    if (!hasChore) {
      hasChore = true;
      thread.later(delay, this::settle);
    }
  }

  /**
   * Writes a checkpoint once the writer has been idle for a while, or the log has had a commit for
   * long. Readers then have nothing to replay, and the segments that merges have replaced leave the
   * disk.
   */
  private void settle() {
    if (!busy.tryLock()) {
      thread.later(IDLE, this::settle); // the holder may be waiting for this very thread
      return;
    }
    try {
      hasChore = false;
      boolean isIdle = System.nanoTime() - lastCommitNanos >= IDLE.toNanos();
      if (draft != null || !(isIdle || journal.tailAge().compareTo(OLDEST_TAIL) > 0)) {
        settleIn(IDLE);
      } else if (head == null) {
        recoverIfOwed();
      } else {
        boolean wasMerging = checkpoints.isMerging();
        checkpoint(head, journal.prepare(head.commit(), null));
        if (wasMerging || checkpoints.isMerging()) {
          settleIn(IDLE);
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      discard(); // nothing is lost, and the next transaction meets the failure if it lasts
    } finally {
      busy.unlock();
    }
  }

  /** Tries once, so that a disk which stays full is left in peace. */
  private void recoverIfOwed() throws IOException {
    if (owesRecovery) {
      try {
        var unused = start();
      } finally {
        owesRecovery = false;
      }
    }
  }

  /** Returns once the commits so far are visible, and throws if they have failed. */
  public void awaitVisible() {
    journal.barrier().run();
  }

  /** Forgets the applied batches. */
  public void rollback() {
    locked(
        () -> {
          dropDraft();
          if (checkpoints.isDirty()) {
            discard();
          }
          return true;
        });
  }

  /**
   * Lets go of all that is in memory. Readers go by what is on disk until the writer starts again.
   */
  private void discard() {
    if (journal.isOpen()) {
      owesRecovery = true;
      settleIn(IDLE);
    }
    journal.close();
    dropDraft();
    advance(null);

    checkpoints.discard();
    store.followDisk();
  }

  /** Writes a last checkpoint, which needs no log, and gives up the lock. */
  @Override
  public void close() {
    busy.lock();
    try {
      rollback();
      begin();
      if (head == null) {
        recoverIfOwed();
      }
      if (head != null && journal.isOpen()) {
        journal.barrier().run();
        journal.close();
        checkpoint(head, null);
      }
    } catch (IOException | RuntimeException | AssertionError ignored) {
      // Every commit is safe already: the log has those that the last checkpoint lacks.
    } finally {
      release();
    }
  }

  private void release() {
    try {
      journal.close();
      store.close();
      advance(null);
      checkpoints.close();
    } finally {
      busy.unlock();
      try (thread) {
        thread.call(
            () -> {
              lock.close();
              return true;
            });
      }
    }
  }
}
