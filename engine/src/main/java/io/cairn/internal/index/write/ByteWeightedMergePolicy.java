package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import java.io.IOException;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.FilterMergePolicy;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.IOSupplier;

/**
 * Has merges reclaim space by bytes. Lucene counts replaced documents, so a whole dead copy of all
 * blocks, which are few and large, would look like a few percent of the index.
 */
final class ByteWeightedMergePolicy extends FilterMergePolicy {
  /** About how many records take the room of a block or a page. */
  private static final int PAGE_WEIGHT = 5;

  private record Count(int deleted, int weighed) {}

  /** Lucene asks, under its own lock, far more often than a segment changes. */
  private final Map<SegmentCommitInfo, Count> counts = new WeakHashMap<>();

  ByteWeightedMergePolicy(MergePolicy policy) {
    super(policy);
  }

  @Override
  public synchronized int numDeletesToMerge(
      SegmentCommitInfo info, int deleted, IOSupplier<CodecReader> reader) throws IOException {
    Count known = counts.get(info);
    if (deleted > 0 && (known == null || known.deleted != deleted)) {
      long weighed = deleted + (PAGE_WEIGHT - 1L) * deletedPages(reader.get());
      known =
          new Count(deleted, (int) Math.max(deleted, Math.min(weighed, info.info.maxDoc() - 1)));
      counts.put(info, known);
    }
    return deleted == 0 || known == null ? 0 : known.weighed;
  }

  /** Pages lie behind the records, since segments are sorted by key. */
  private static int deletedPages(CodecReader reader) throws IOException {
    int low = 0;
    int high = reader.maxDoc();
    while (low < high) {
      int middle = (low + high) >>> 1;
      NumericDocValues keys = DocValues.getNumeric(reader, Fields.KEY);
      if (keys.advanceExact(middle) && keys.longValue() < Keys.RECORDS_END) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    Bits live = reader.getLiveDocs();
    int count = 0;
    for (int doc = low; live != null && doc < reader.maxDoc(); doc++) {
      count += live.get(doc) ? 0 : 1;
    }
    return count;
  }
}
