package io.cairn.internal.index.segment;

import com.google.common.base.Suppliers;
import io.cairn.internal.index.format.Fields;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.index.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A buffer of documents, read as Lucene reads a segment. It holds what has been committed since the
 * last checkpoint. Nothing is encoded, and a field is inverted only when it is first read, so
 * making one costs microseconds. It never changes, and threads may share it.
 */
public final class HeapSegment extends PlainLeafReader {
  private final SegmentBuffer buffer;
  private final int[] arrivals;
  private final long[] keys;
  private final byte[][] values;
  private final long heapBytes;
  private final Map<String, Terms> inverted = new ConcurrentHashMap<>(4);
  private final Map<String, long[]> norms = new ConcurrentHashMap<>(2);
  private final Supplier<PointValues> points;

  /** Takes over a buffer that is not empty. */
  public HeapSegment(SegmentBuffer buffer) {
    this.buffer = buffer;
    this.arrivals = buffer.arrivals();
    this.keys = buffer.keys(arrivals);
    this.values = buffer.values(arrivals);
    this.heapBytes = buffer.heapBytes();
    this.points = Suppliers.memoize(() -> new SortedPoints(buffer.points, arrivals));
  }

  /** Adds some of the documents to another buffer. */
  public void copyTo(SegmentBuffer other, IntPredicate wanted) {
    int[] kept = new int[arrivals.length];
    int count = 0;
    for (int doc = 0; doc < arrivals.length; doc++) {
      if (wanted.test(doc)) {
        kept[count++] = arrivals[doc];
      }
    }
    other.copy(buffer, Arrays.copyOf(kept, count));
  }

  public long heapBytes() {
    return heapBytes;
  }

  @Override
  public int maxDoc() {
    return keys.length;
  }

  @Override
  public FieldInfos getFieldInfos() {
    return buffer.schema();
  }

  @Override
  public @Nullable Terms terms(String field) {
    Terms known = inverted.get(field);
    Tokens tokens = known == null ? tokens(field) : null;
    return tokens == null
        ? known
        : inverted.computeIfAbsent(field, unused -> new InvertedField(tokens, arrivals));
  }

  @Override
  public @Nullable NumericDocValues getNormValues(String field) {
    Tokens tokens = tokens(field);
    return tokens == null || !tokens.hasNorms()
        ? null
        : new Columns.Numbers(norms.computeIfAbsent(field, unused -> tokens.norms(arrivals)));
  }

  private @Nullable Tokens tokens(String field) {
    for (Tokens tokens : buffer.fields) {
      if (tokens.size > 0 && tokens.field.equals(field)) {
        return tokens;
      }
    }
    return null;
  }

  @Override
  public @Nullable NumericDocValues getNumericDocValues(String field) {
    return field.equals(Fields.KEY) ? new Columns.Numbers(keys) : null;
  }

  @Override
  public @Nullable DocumentValues getBinaryDocValues(String field) {
    return field.equals(Fields.VALUE) ? new Columns.Binaries(values) : null;
  }

  @Override
  public @Nullable PointValues getPointValues(String field) {
    return field.equals(Fields.RANGE) && buffer.points.size() > 0 ? points.get() : null;
  }
}
