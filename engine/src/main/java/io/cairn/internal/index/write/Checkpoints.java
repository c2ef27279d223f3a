package io.cairn.internal.index.write;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.log.LogPosition;
import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.HeapMerges;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.Store;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig.OpenMode;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SegmentReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.Lock;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Lucene's writer, which takes documents from the heap and writes checkpoints. Any thread may call
 * it, and the work is done on the {@link WriterThread}. After a failure only {@link #discard} may
 * follow.
 */
final class Checkpoints {
  private final WriterThread thread;
  private final Lock lock;
  private final Store store;
  private final BackgroundDeleteDirectory deletes;
  private final ParallelSyncDirectory syncs;
  private final Directory directory;
  private @Nullable IndexWriter writer;

  /** The segments that views on the heap build on. It is there whenever the writer is. */
  private @Nullable IndexView flushed;

  private long bytes;

  /** Whether the writer has documents that no checkpoint has. */
  private volatile boolean isDirty;

  /** Is called on the thread. */
  Checkpoints(WriterThread thread, Lock lock, Store store) {
    this.thread = thread;
    this.lock = lock;
    this.store = store;
    this.deletes = new BackgroundDeleteDirectory(store.directory());
    this.syncs = new ParallelSyncDirectory(deletes);
    this.directory = new WriterDirectory(syncs, lock);
  }

  /** Opens the writer at the last checkpoint. */
  void open() {
    writer = thread.call(() -> newWriter(OpenMode.APPEND));
  }

  /** Returns the commit data of the checkpoint on disk, and fails if the lock has been lost. */
  Map<String, String> last() {
    return thread.call(
        () -> {
          lock.ensureValid();
          return SegmentInfos.readLatestCommit(directory).getUserData();
        });
  }

  /** Opens the writer on no documents at all. */
  void openEmpty() {
    isDirty = true;
    writer = thread.call(() -> newWriter(OpenMode.CREATE));
  }

  /**
   * The checkpoint on disk may not be durable: it was copied in, or its writer died before the last
   * sync. A new writer deletes the one before it, and a transaction that finds its changes already
   * made is acknowledged on the strength of it. So it is synced first.
   */
  private IndexWriter newWriter(OpenMode mode) throws IOException {
    syncs.sync(SegmentInfos.readLatestCommit(directory).files(true));
    syncs.pay();
    IndexWriter opened = new IndexWriter(directory, WriterSettings.forIndex().setOpenMode(mode));
    deletes.await(); // what a killed writer left may have filled the disk
    return opened;
  }

  /** Tells whether the writer is open. A merge that fails closes it. */
  boolean isOpen() {
    return writer != null && writer.isOpen();
  }

  boolean isDirty() {
    return isDirty;
  }

  /** Returns the size of the segments when they were last opened. */
  long bytes() {
    return bytes;
  }

  /** Gives the writer all that a view has on the heap. */
  void flush(IndexView view) {
    Map<Segment, RoaringBitmap> replaced = new HashMap<>();
    for (Segment segment : view.segments()) {
      if (!segment.isOnHeap()) {
        replaced.put(segment, segment.replaced());
      }
    }
    delete(requireNonNull(flushed), replaced);
    add(HeapMerges.liveDocuments(view.heapSegments()));
  }

  /**
   * Deletes documents where they are or, if they have been moved since, by their terms.
   *
   * @param names a view in which the documents are live
   */
  void delete(IndexView names, Map<Segment, RoaringBitmap> documents) {
    isDirty = true;
    run(
        open -> {
          Dictionary dictionary = new Dictionary(names);
          for (Map.Entry<Segment, RoaringBitmap> entry : documents.entrySet()) {
            Segment segment = entry.getKey();
            for (int doc : entry.getValue()) {
              if (segment.isOnHeap() || open.tryDeleteDocument(segment.reader(), doc) < 0) {
                open.deleteDocuments(identity(segment.key(doc), dictionary));
              }
            }
          }
        });
  }

  private static Term identity(long key, Dictionary dictionary) {
    return key < Keys.RECORDS_END
        ? new Term(Fields.TERM, Fields.termOf(dictionary.term(Keys.number(key))))
        : new Term(Fields.ID, Fields.idOf(key));
  }

  /** Adds the documents of a buffer as one segment, after all deletions so far, and empties it. */
  void add(SegmentBuffer buffer) {
    if (!buffer.isEmpty()) {
      isDirty = true;
      try (Directory built = buffer.drain()) {
        run(open -> open.addIndexes(built));
      } catch (IOException e) {
        throw StorageErrors.of(e);
      }
    }
  }

  /** Returns a view of all that the writer has been given, for the caller to close. */
  IndexView reopen(Manifest manifest) {
    run(
        open -> {
          DirectoryReader reader = DirectoryReader.open(open);
          try {
            long size = 0;
            for (LeafReaderContext leaf : reader.leaves()) {
              size += ((SegmentReader) leaf.reader()).getSegmentInfo().sizeInBytes();
            }
            hold(store.view(reader, manifest));
            bytes = size;
          } finally {
            reader.decRef();
          }
        });
    return requireNonNull(flushed).retain();
  }

  private void hold(@Nullable IndexView view) {
    if (flushed != null) {
      flushed.close();
    }
    flushed = view;
  }

  /** Makes what the writer has been given the checkpoint, unless it is so already. */
  void commit(Manifest manifest, @Nullable LogPosition next) {
    Map<String, String> data = manifest.encode();
    data.putAll(next == null ? Map.of() : next.encode());
    run(
        open -> {
          if (!Sets.newHashSet(open.getLiveCommitData()).equals(data.entrySet())) {
            open.setLiveCommitData(data.entrySet());
          }
          if (open.hasUncommittedChanges()) {
            open.commit();
          }
        });
    isDirty = false;
  }

  boolean isMerging() {
    IndexWriter open = requireNonNull(writer);
    return open.hasPendingMerges()
        || ((ConcurrentMergeScheduler) open.getConfig().getMergeScheduler()).mergeThreadCount() > 0;
  }

  /** A merge that fails closes Lucene's writer, and is then the real cause of whatever follows. */
  private void run(IOConsumer<IndexWriter> work) {
    IndexWriter open = requireNonNull(writer);
    try {
      thread.call(
          () -> {
            work.accept(open);
            return true;
          });
    } catch (RuntimeException | AssertionError e) {
      if (open.getTragicException() == null) {
        throw e;
      }
      throw WriterThread.explain(new ExecutionException(open.getTragicException()));
    }
  }

  /** Closes the writer, and forgets what it was given since the last checkpoint. */
  void discard() {
    thread.call(
        () -> {
          isDirty = false;
          hold(null);
          if (writer != null) {
            IOUtils.closeWhileHandlingException(writer::rollback);
            // A writer leaves the files that views had open and, if it failed, those that filled
            // the disk. A new one sweeps them away.
            IOUtils.closeWhileHandlingException(() -> newWriter(OpenMode.APPEND).rollback());
            writer = null;
          }
          deletes.await();
          return true;
        });
  }

  /**
   * Lets running merges end, and commits them, or a process that makes one commit and exits would
   * never merge. All views must be closed first: the files of merged segments stay while one is
   * open.
   */
  void close() {
    thread.call(
        () -> {
          hold(null);
          if (writer != null && !isDirty) {
            // Every commit is safe already, so a merge that fails now loses nothing.
            IOUtils.closeWhileHandlingException(writer);
          }
          return true;
        });
    discard();
  }
}
