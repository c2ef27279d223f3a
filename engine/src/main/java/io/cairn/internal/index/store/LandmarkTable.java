package io.cairn.internal.index.store;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * The paper's landmark table: where each block really is. One probe of it takes the place of a
 * search in every segment.
 *
 * <p>It is derived, and follows the writer's commits on a thread of its own. An entry is believed
 * only if the view that asks has that very block there, so one that is newer or older than the view
 * does no harm: the view then finds the block in its own commit, as does every process that does
 * not write. For the same reason a failure of the table only turns it off.
 *
 * <p>Chronicle takes two seconds to load and compile itself, and filling the table costs a put for
 * every block. So it starts when the searches for blocks since the first commit reach the number of
 * blocks. A process that makes a few small commits does without it.
 */
public final class LandmarkTable implements AutoCloseable {
  private static final long MIN_CAPACITY = 1024;

  private final Path folder;
  private final ExecutorService follower = Threads.pool("landmarks", 1);
  private final AtomicReference<IndexView> pending = new AtomicReference<>();
  private final AtomicBoolean wanted = new AtomicBoolean();
  private final AtomicLong searches = new AtomicLong();
  private final LongAdder hits = new LongAdder();

  /** Readers hold this while they use the mapping, which closing the file takes away. */
  private final ReadWriteLock mapping = new ReentrantReadWriteLock();

  private volatile @Nullable LandmarkFile file;
  private volatile boolean off = !LandmarkFile.isSupported();

  LandmarkTable(Path folder) {
    this.folder = folder;
  }

  /** Returns where a block is in a view, or null if the table cannot tell. */
  @Nullable DocumentAddress find(long key, IndexView view) {
    if (!wanted.get()
        && pending.get() != null
        && searches.incrementAndGet() >= view.manifest().get(Counter.BLOCKS)) {
      start();
    }
    if (file == null || !mapping.readLock().tryLock()) {
      return null;
    }
    Long entry;
    try {
      LandmarkFile open = file;
      entry = open == null ? null : open.get(key);
    } catch (RuntimeException e) {
      return null; // Chronicle refuses an interrupted thread.
    } finally {
      mapping.readLock().unlock();
    }
    if (entry != null) {
      int doc = entry.intValue();
      for (Segment segment : view.segments()) {
        if (segment.number() == (int) (entry >>> 32)
            && doc < segment.size()
            && segment.key(doc) == key
            && segment.isLive(doc)) {
          hits.increment();
          return new DocumentAddress(segment, doc);
        }
      }
    }
    return null;
  }

  /** Returns how many lookups the table has answered. */
  public long hits() {
    return hits.sum();
  }

  /** Brings the table up to a commit, soon. Only the holder of the write lock may call this. */
  void follow(IndexView commit) {
    if (off) {
      return;
    }
    IndexView skipped = pending.getAndSet(commit.retain());
    if (skipped != null) {
      skipped.close();
    } else if (wanted.get()) {
      follower.execute(this::catchUp);
    }
  }

  private synchronized void start() {
    if (!follower.isShutdown() && wanted.compareAndSet(false, true)) {
      follower.execute(this::catchUp);
    }
  }

  /** Starts the table if need be, and waits until it has reached the last commit. */
  public void await() {
    start();
    Futures.getUnchecked(follower.submit(() -> {}));
  }

  private void catchUp() {
    try (IndexView commit = pending.getAndSet(null)) {
      if (!off && commit != null) {
        enter(commit);
      }
    } catch (IOException | RuntimeException | LinkageError | InternalError e) {
      off = true;
      abandon();
      LandmarkFile.delete(folder);
    }
  }

  private void enter(IndexView commit) throws IOException {
    LandmarkFile open = file != null ? file : LandmarkFile.reopen(folder);
    file = open;
    long blocks = commit.manifest().get(Counter.BLOCKS);
    if (open == null || !open.hasRoomFor(Math.min(blocks, unseenBlocks(commit, open)))) {
      abandon();
      open = LandmarkFile.create(folder, Math.max(MIN_CAPACITY, 2 * blocks));
      file = open;
    }
    Set<String> current = new HashSet<>();
    for (Segment segment : commit.segments()) {
      current.add(segment.identity());
      if (open.segments().add(segment.identity())) {
        int end = segment.ceiling(Keys.BLOCKS_END);
        for (int doc = segment.individualsEnd(); doc < end; doc++) {
          if (segment.isLive(doc)) {
            open.put(segment.key(doc), ((long) segment.number() << 32) | doc);
          }
        }
      }
    }
    open.segments().retainAll(current);
  }

  private static long unseenBlocks(IndexView commit, LandmarkFile open) {
    long count = 0;
    for (Segment segment : commit.segments()) {
      if (!open.segments().contains(segment.identity())) {
        count += segment.ceiling(Keys.BLOCKS_END) - segment.individualsEnd();
      }
    }
    return count;
  }

  private void abandon() {
    LandmarkFile old = detach();
    if (old != null) {
      old.abandon();
    }
  }

  /** Takes the file from readers, and returns once none of them uses it. */
  private @Nullable LandmarkFile detach() {
    mapping.writeLock().lock();
    try {
      LandmarkFile old = file;
      file = null;
      return old;
    } finally {
      mapping.writeLock().unlock();
    }
  }

  private void stamp() {
    LandmarkFile open = detach();
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException | RuntimeException ignored) {
      // Without a stamp the file is rebuilt.
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      if (follower.isShutdown()) {
        return;
      }
      follower.execute(this::stamp);
      follower.shutdown();
    }
    Uninterruptibles.awaitTerminationUninterruptibly(follower);
    IndexView unseen = pending.getAndSet(null);
    if (unseen != null) {
      unseen.close();
    }
  }
}
