package io.cairn.internal.index.write;

import com.google.common.collect.Lists;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.segment.HeapSegment;
import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Segment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Takes the documents that one batch writes and deletes, from any thread, and makes the next view
 * of them. They stay on the heap if they fit. Otherwise the batch <i>spills</i>: all that is on the
 * heap goes to Lucene's writer, and only a checkpoint can commit it.
 */
final class BatchOutput {
  final IndexView base;
  private final @Nullable Checkpoints disk;
  private final long heapBytes;
  private final Map<Segment, RoaringBitmap> deleted = new HashMap<>(8);
  private final List<SegmentBuffer> kept = new ArrayList<>();
  private boolean hasSpilled;

  /** Makes an output that spills once the next view's heap segments would take so many bytes. */
  BatchOutput(IndexView base, Checkpoints disk, long heapBytes) {
    this.base = base;
    this.disk = disk;
    this.heapBytes = heapBytes;
  }

  /** Makes an output that never spills. */
  BatchOutput(IndexView base) {
    this.base = base;
    this.disk = null;
    this.heapBytes = Long.MAX_VALUE;
  }

  /** Deletes a document of the base. That comes before its successor is added. */
  synchronized void delete(DocumentAddress place) {
    deleted.computeIfAbsent(place.segment(), unused -> new RoaringBitmap()).add(place.doc());
  }

  /** Takes over a buffer. */
  void add(SegmentBuffer buffer) {
    if (!buffer.isEmpty() && !keep(buffer)) {
      spill(buffer);
    }
  }

  private synchronized boolean keep(SegmentBuffer buffer) {
    long bytes = base.heapBytes() + buffer.heapBytes();
    for (SegmentBuffer other : kept) {
      bytes += other.heapBytes();
    }
    return !hasSpilled && bytes <= heapBytes && kept.add(buffer);
  }

  /** Writes a buffer to disk and empties it, if this output may. */
  void spill(SegmentBuffer buffer) {
    if (disk != null) {
      spillEarlier(disk);
      disk.add(buffer);
    }
  }

  private synchronized void spillEarlier(Checkpoints to) {
    if (!hasSpilled) {
      hasSpilled = true;
      to.flush(base);
    }
    to.delete(base, deleted);
    deleted.clear();
    kept.forEach(to::add);
    kept.clear();
  }

  /** Returns the view that the batch has made, for the caller to close. */
  synchronized IndexView finish(Manifest manifest) {
    if (hasSpilled && disk != null) {
      spillEarlier(disk);
      return disk.reopen(manifest);
    }
    return base.next(manifest, deleted, Lists.transform(kept, HeapSegment::new));
  }
}
