package io.cairn.internal.index.store;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.runtime.Threads;
import java.io.Closeable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The part of the landmark table that changes: for each block that has been written since the last
 * checkpoint, the serial number of the heap segment that it was written to. A merge has a higher
 * serial than its parts and a lower one than what follows, so no entry has to follow it. One probe
 * takes the place of a search in every heap segment.
 *
 * <p>An entry is believed only if the view that asks has that very block there. So one that is
 * newer or older than the view does no harm, nor does one that is lost: the view then searches.
 *
 * <p>The entries are in a map on the heap until a writer has made many. They then move to a
 * Chronicle Map, outside the heap, if that can start. Starting takes it seconds, on a thread of its
 * own.
 */
public final class RecentLandmarks implements AutoCloseable {
  private static final int CAPACITY = 1 << 17;
  private static final int PUTS_BEFORE_CHRONICLE = 1 << 13;

  /** Users of the map hold this shared, for closing a Chronicle Map takes its memory away. */
  private final ReadWriteLock mapping = new ReentrantReadWriteLock();

  private ConcurrentMap<Long, Long> entries = new ConcurrentHashMap<>();
  private boolean isClosed;
  private final AtomicLong puts = new AtomicLong();
  private final AtomicInteger held = new AtomicInteger();
  private @Nullable Future<?> moving;

  /** Returns where a block is among some heap segments, or null if the map cannot tell. */
  @Nullable DocumentAddress find(long key, Segment[] segments, int from) {
    Long serial = use(map -> map.get(key));
    for (int i = from; serial != null && i < segments.length; i++) {
      if (segments[i].serial() >= serial) {
        int doc = segments[i].find(key);
        return doc < 0 ? null : new DocumentAddress(segments[i], doc);
      }
    }
    return null;
  }

  /** Enters the blocks of a new heap segment. */
  void enter(Segment segment) {
    int end = segment.ceiling(Keys.BLOCKS_END);
    puts.addAndGet(end - segment.individualsEnd());
    use(
        map -> {
          for (int doc = segment.individualsEnd(); doc < end && held.get() < CAPACITY; doc++) {
            if (map.put(segment.key(doc), segment.serial()) == null) {
              held.incrementAndGet();
            }
          }
          return null;
        });
  }

  /** Makes room after a checkpoint. Until there is need, the entries that it has outdated stay. */
  void checkpointed() {
    if (held.get() > CAPACITY / 2) {
      held.set(0);
      use(
          map -> {
            map.clear();
            return null;
          });
    }
  }

  private @Nullable Long use(Function<ConcurrentMap<Long, Long>, @Nullable Long> work) {
    Lock shared = mapping.readLock();
    if (!shared.tryLock()) {
      return null;
    }
    try {
      return work.apply(entries);
    } catch (RuntimeException e) {
      return null; // Chronicle refuses an interrupted thread.
    } finally {
      shared.unlock();
    }
  }

  /** Lets the writer have Chronicle started, once it has written enough to be likely to go on. */
  public void moveIfBusy() {
    if (puts.get() >= PUTS_BEFORE_CHRONICLE) {
      var unused = move();
    }
  }

  /** Starts to move the entries to a Chronicle Map, unless that has been done. */
  public synchronized Future<?> move() {
    if (moving == null) {
      moving =
          Threads.files()
              .submit(() -> OffHeapMap.create(CAPACITY).ifPresent(map -> replace(map, false)));
    }
    return moving;
  }

  /** Tells whether the entries are in a Chronicle Map. */
  public boolean isOffHeap() {
    return use(map -> map instanceof ConcurrentHashMap ? null : 1L) != null;
  }

  private void replace(ConcurrentMap<Long, Long> next, boolean closes) {
    ConcurrentMap<Long, Long> unwanted = next;
    mapping.writeLock().lock();
    try {
      if (!isClosed) {
        next.putAll(closes ? Map.of() : entries);
        unwanted = entries;
        entries = next;
        isClosed = closes;
      }
    } finally {
      mapping.writeLock().unlock();
      if (unwanted instanceof Closeable offHeap) {
        IOUtils.closeWhileHandlingException(offHeap);
      }
    }
  }

  @Override
  public void close() {
    replace(new ConcurrentHashMap<>(), true);
  }
}
