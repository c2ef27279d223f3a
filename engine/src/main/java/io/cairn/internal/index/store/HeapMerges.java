package io.cairn.internal.index.store;

import io.cairn.internal.index.segment.HeapSegment;
import io.cairn.internal.index.segment.SegmentBuffer;
import java.util.List;

/**
 * Keeps the heap segments of a view few. The newest are merged once together they are three times
 * as large as the oldest of them, so a document is copied a logarithmic number of times.
 */
public final class HeapMerges {
  private static final int RATIO = 3;

  /** So few documents are quicker to copy than to search apart. */
  private static final int FEW = 12;

  private HeapMerges() {}

  /** Appends a heap segment to the segments of a view, of which those from an index on are such. */
  static void append(
      List<Segment> segments,
      int firstOnHeap,
      HeapSegment added,
      int base,
      RecentLandmarks landmarks) {
    Segment newest = Segment.of(added, base);
    segments.add(newest);
    landmarks.enter(newest);
    int from = segments.size() - 1;
    long newer = newest.size();
    for (int i = from - 1; i >= firstOnHeap; newer += segments.get(i--).liveSize()) {
      long size = segments.get(i).liveSize();
      from = RATIO * size <= newer || size + newer <= FEW ? i : from;
    }
    List<Segment> merged = segments.subList(from, segments.size());
    if (merged.size() > 1) {
      newest = Segment.of(new HeapSegment(liveDocuments(merged)), merged.get(0).base());
      merged.forEach(Segment::retire);
      merged.clear();
      segments.add(newest);
    }
  }

  /** Returns a copy of the live documents of some heap segments. */
  public static SegmentBuffer liveDocuments(List<Segment> segments) {
    SegmentBuffer all = new SegmentBuffer();
    for (Segment segment : segments) {
      ((HeapSegment) segment.reader()).copyTo(all, segment::isLive);
    }
    return all;
  }
}
