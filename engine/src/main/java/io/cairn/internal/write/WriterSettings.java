package io.cairn.internal.write;

import io.cairn.internal.format.Fields;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.FieldInvertState;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.search.similarities.Similarity;

/** How Lucene's writer is set up. */
final class WriterSettings {
  private static final double HEAP_MB = Runtime.getRuntime().maxMemory() / (double) (1 << 20);

  private WriterSettings() {}

  static IndexWriterConfig forIndex() {
    TieredMergePolicy merges = new TieredMergePolicy();
    merges.setDeletesPctAllowed(15);
    return common(HEAP_MB / 16)
        .setMergePolicy(new WeighedDeletes(merges))
        .setMergeScheduler(new QuietMerges())
        .setMaxFullFlushMergeWaitMillis(0);
  }

  /** Returns the settings for one of so many writers that build segments for the index. */
  static IndexWriterConfig forBuilding(int writers) {
    return common(HEAP_MB / 4 / writers)
        .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
        .setMergePolicy(NoMergePolicy.INSTANCE)
        .setCommitOnClose(false)
        .setUseCompoundFile(false);
  }

  private static IndexWriterConfig common(double bufferMb) {
    return new IndexWriterConfig()
        .setIndexSort(new Sort(new SortField(Fields.KEY, SortField.Type.LONG)))
        .setSimilarity(new ExactLength())
        .setRAMBufferSizeMB(Math.min(256, bufferMb));
  }

  /** Makes a field's norm its exact number of words. */
  private static final class ExactLength extends Similarity {
    @Override
    public long computeNorm(FieldInvertState state) {
      return (long) state.getLength() - state.getNumOverlap();
    }

    @Override
    public SimScorer scorer(float boost, CollectionStatistics collection, TermStatistics... terms) {
      throw new UnsupportedOperationException("scores are of individuals, not of documents");
    }
  }

  /**
   * Merges in the background, prints nothing, and lets the JVM exit. A merge that fails closes the
   * writer, and the next transaction opens it again at the last commit.
   */
  private static final class QuietMerges extends ConcurrentMergeScheduler {
    QuietMerges() {
      disableAutoIOThrottle();
    }

    @Override
    protected void handleMergeException(Throwable failure) {}
  }
}
