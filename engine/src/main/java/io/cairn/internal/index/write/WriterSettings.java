package io.cairn.internal.index.write;

import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.segment.ValuesFormat;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.TieredMergePolicy;

/** How Lucene's writer is set up. */
final class WriterSettings {
  private static final long SMALL_BYTES = 4 << 20;

  private WriterSettings() {}

  static IndexWriterConfig forIndex() {
    TieredMergePolicy small = tiered().setSegmentsPerTier(6).setFloorSegmentMB(0.5);
    // Each checkpoint that deletes from a segment writes a bit for every document in it.
    TieredMergePolicy large = tiered().setMaxMergedSegmentMB(1024);
    return new IndexWriterConfig()
        .setCodec(ValuesFormat.codec())
        .setIndexSort(SegmentBuffer.BY_KEY)
        .setMergePolicy(
            new ByteWeightedMergePolicy(new SmallSegmentMergePolicy(large, small, SMALL_BYTES)))
        .setMergeScheduler(new SilentMergeScheduler())
        .setMaxFullFlushMergeWaitMillis(0);
  }

  private static TieredMergePolicy tiered() {
    return new TieredMergePolicy().setDeletesPctAllowed(15);
  }

  /**
   * Merges in the background, prints nothing, and lets the JVM exit. A merge that fails closes the
   * writer, and the next transaction opens it again at the last checkpoint.
   */
  private static final class SilentMergeScheduler extends ConcurrentMergeScheduler {
    SilentMergeScheduler() {
      disableAutoIOThrottle();
    }

    @Override
    protected void handleMergeException(Throwable failure) {}
  }
}
