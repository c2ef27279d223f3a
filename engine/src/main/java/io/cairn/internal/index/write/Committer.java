package io.cairn.internal.index.write;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig.OpenMode;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The one writer of an index. It holds the write lock from opening to closing, and works on one
 * transaction at a time: any number of batches, then a commit or a rollback.
 */
public final class Committer implements AutoCloseable {
  /** How many statements a batch really added and removed. */
  public record Counts(long added, long removed) {}

  private final WriterThread thread;
  private final Lock lock;
  private final Store store;
  private final BackgroundDeleteDirectory deletes;
  private final ParallelSyncDirectory syncs;
  private final Directory directory;
  private @Nullable IndexWriter writer;

  /** What the next batch starts from. It is there whenever the writer is. */
  private @Nullable IndexView head;

  private boolean uncommitted;

  /**
   * Versions stamp what is cached, so none may be used twice: not after a rollback, nor by another
   * index that takes this one's place under a reader. Hence they start from the clock.
   */
  private long lastVersion = System.currentTimeMillis();

  private Committer(WriterThread thread, Lock lock, Store store) {
    this.thread = thread;
    this.lock = lock;
    this.store = store;
    store.own();
    this.deletes = new BackgroundDeleteDirectory(store.directory());
    this.syncs = new ParallelSyncDirectory(deletes);
    this.directory = new WriterDirectory(syncs, lock);
  }

  /** Takes the write lock, and makes an empty index with these bounds if there is none. */
  public static Committer open(Path folder, Directory directory, BlockBounds bounds) {
    WriterThread thread = new WriterThread();
    try {
      return thread.call(() -> lockAndOpen(thread, folder, directory, bounds));
    } catch (RuntimeException e) {
      thread.close();
      throw e;
    }
  }

  private static Committer lockAndOpen(
      WriterThread thread, Path folder, Directory directory, BlockBounds bounds)
      throws IOException {
    Lock lock;
    try {
      lock = directory.obtainLock(IndexWriter.WRITE_LOCK_NAME);
    } catch (LockObtainFailedException e) {
      throw new CairnException(
          Kind.LOCKED, folder + " is being written by another writer; there can be only one", e);
    } catch (IOException e) {
      String why = Files.isWritable(folder) ? e.toString() : "it is read-only";
      throw new CairnException(Kind.STORAGE, "cannot write to " + folder + ": " + why, e);
    }
    try {
      IndexFolder.syncEntry(folder);
      if (!DirectoryReader.indexExists(directory)) {
        try (IndexWriter creator =
            new IndexWriter(new WriterDirectory(directory, lock), WriterSettings.forIndex())) {
          creator.setLiveCommitData(Manifest.empty(bounds).encode().entrySet());
          creator.commit();
        }
      }
      return new Committer(thread, lock, new Store(folder, directory));
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(lock);
      throw e;
    }
  }

  public Store store() {
    return store;
  }

  /** Returns the index as the open transaction has it so far, for the caller to close. */
  public IndexView head() {
    return head != null && uncommitted ? head.retain() : store.acquire();
  }

  /**
   * Begins a transaction on an empty index, whose commit replaces all that is on disk, in whatever
   * format. After a failure only {@link #rollback} may follow.
   */
  public void startOver(BlockBounds bounds) {
    write(
        () -> {
          discard();
          uncommitted = true;
          IndexWriter open = newWriter(OpenMode.CREATE);
          writer = open;
          return advance(open, Manifest.empty(bounds));
        });
  }

  /** Applies a batch, without committing. After a failure only {@link #rollback} may follow. */
  public Counts apply(ChangeSet changes) {
    return write(
        () -> {
          thread.checkpoint();
          IndexWriter open = writer;
          IndexView base = head;
          if (open == null || base == null || (!uncommitted && !open.isOpen())) {
            discard();

            open = newWriter(OpenMode.APPEND);
            writer = open;
            base = advance(open, manifestOf(open));
            store.publish(base);
          }
          boolean before = uncommitted;
          uncommitted = true;
          lastVersion = Math.max(lastVersion, base.manifest().get(Counter.VERSION)) + 1;
          BatchUpdate.Result result =
              new BatchUpdate(changes, base, open, lastVersion, thread::checkpoint).apply();
          if (result.manifest().equals(base.manifest())) {
            uncommitted = before;
          } else {
            advance(open, result.manifest());
          }
          return new Counts(result.added(), result.removed());
        });
  }

  /** A merge that fails closes Lucene's writer, and is then the real cause of whatever follows. */
  private <T> T write(Callable<T> work) {
    try {
      return thread.call(work);
    } catch (RuntimeException | AssertionError e) {
      Throwable cause = writer == null ? null : writer.getTragicException();
      if (cause == null) {
        throw e;
      }
      throw WriterThread.explain(new ExecutionException(cause));
    }
  }

  /**
   * The commit on disk may not be durable: it was copied in, or its writer died before the last
   * sync. A new writer deletes the commit before it, and a transaction that finds its changes
   * already made is acknowledged on the strength of it. So it is synced first.
   */
  private IndexWriter newWriter(OpenMode mode) throws IOException {
    syncs.sync(SegmentInfos.readLatestCommit(directory).files(true));
    syncs.pay();
    IndexWriter opened = new IndexWriter(directory, WriterSettings.forIndex().setOpenMode(mode));
    deletes.await(); // what a killed writer left may have filled the disk
    return opened;
  }

  private Manifest manifestOf(IndexWriter open) {
    Map<String, String> data = new HashMap<>();
    open.getLiveCommitData().forEach(entry -> data.put(entry.getKey(), entry.getValue()));
    return Manifest.decode(data, store.folder().toString());
  }

  /** Flushes what was written, and makes that the head. */
  private IndexView advance(IndexWriter open, Manifest manifest) throws IOException {
    DirectoryReader reader = DirectoryReader.open(open);
    IndexView next;
    try {
      next = store.view(reader, manifest);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(reader);
      throw e;
    }
    dropHead();
    head = next;
    return next;
  }

  private void dropHead() {
    if (head != null) {
      head.close();
      head = null;
    }
  }

  /** Makes the applied batches durable, and then visible. Once begun, no interrupt stops it. */
  public void commit() {
    write(
        () -> {
          if (uncommitted && writer != null && head != null) {
            thread.checkpoint();
            writer.setLiveCommitData(head.manifest().encode().entrySet());
            writer.commit();
            uncommitted = false;
            store.publishCommit(head);
            thread.whenIdle(this::settle);
          }
          return true;
        });
  }

  /**
   * Commits the merges that have ended since the last transaction. Until then the segments that
   * they replace stay on disk, which on an index that has gone quiet would be for good.
   */
  private void settle() {
    IndexWriter open = writer;
    if (uncommitted || open == null || head == null) {
      return;
    }
    try {
      boolean merging = isMerging(open);
      IndexView merged = advance(open, head.manifest());
      if (open.hasUncommittedChanges()) {
        open.commit();
      }
      store.publishCommit(merged);
      if (merging || isMerging(open)) {
        thread.whenIdle(this::settle);
      }
    } catch (IOException | RuntimeException e) {
      discard(); // nothing is lost, and the next transaction meets the failure if it lasts
    }
  }

  private static boolean isMerging(IndexWriter open) {
    return open.hasPendingMerges()
        || ((ConcurrentMergeScheduler) open.getConfig().getMergeScheduler()).mergeThreadCount() > 0;
  }

  /** Forgets the applied batches. */
  public void rollback() {
    if (uncommitted) {
      thread.call(
          () -> {
            discard();
            return true;
          });
    }
  }

  /** Closes the writer without a commit. Readers go by what is on disk until it opens again. */
  private void discard() {
    uncommitted = false;
    dropHead();
    if (writer != null) {
      IOUtils.closeWhileHandlingException(writer::rollback);
      // A writer leaves the files that views had open and, if it failed, those that filled the
      // disk. A new one sweeps them away.
      IOUtils.closeWhileHandlingException(() -> newWriter(OpenMode.APPEND).rollback());
      writer = null;
      store.followDisk();
    }
    deletes.await();
  }

  /**
   * Lets running merges end, commits them, and gives up the lock. Without that, a process that
   * makes one commit and exits would never merge.
   */
  @Override
  public void close() {
    try {
      thread.call(
          () -> {
            try (lock) {
              // Views go first: the files of segments that were merged stay while one is open.
              store.close();
              dropHead();
              if (writer != null && !uncommitted) {
                // Every commit is safe already, so a merge that fails now loses nothing.
                IOUtils.closeWhileHandlingException(writer);
              }
              discard();
            }
            return true;
          });
    } finally {
      thread.close();
    }
  }
}
