package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.RangePoint;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.codecs.MutablePointTree;
import org.apache.lucene.codecs.PointsReader;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;

/** The points of all documents, in an order that the codec changes as it builds its tree. */
final class Points extends MutablePointTree {
  private byte[] bytes = {};
  private int size;

  /** Each is a document, and below that the index of its point in {@link #bytes}. */
  private long[] entries = {};

  private long[] saved = {};

  void add(byte[] point, int arrival) {
    bytes = ArrayUtil.grow(bytes, (size + 1) * RangePoint.BYTES);
    System.arraycopy(point, 0, bytes, size * RangePoint.BYTES, RangePoint.BYTES);
    entries = ArrayUtil.grow(entries, size + 1);
    entries[size] = ((long) arrival << 32) | size;
    size++;
  }

  /**
   * Adds the points of some of another buffer's documents, the first of which arrives at an index.
   */
  void copy(Points from, int documents, int[] arrivals, int index) {
    if (from.size > 0) {
      int[] places = places(arrivals, documents);
      for (int i = 0; i < from.size; i++) {
        if (places[from.getDocID(i)] >= 0) {
          add(from.point(i), index + places[from.getDocID(i)]);
        }
      }
    }
  }

  /** Returns where each of so many documents is among {@code arrivals}, or -1. */
  static int[] places(int[] arrivals, int documents) {
    int[] places = new int[documents];
    Arrays.fill(places, -1);
    for (int place = 0; place < arrivals.length; place++) {
      places[arrivals[place]] = place;
    }
    return places;
  }

  byte[] point(int i) {
    int start = (int) entries[i] * RangePoint.BYTES;
    return Arrays.copyOfRange(bytes, start, start + RangePoint.BYTES);
  }

  /** Gives the documents their final numbers, and returns the points as the codec takes them. */
  PointsReader finish(int[] arrivals) {
    int[] docs = places(arrivals, arrivals.length);
    for (int i = 0; i < size; i++) {
      entries[i] = ((long) docs[getDocID(i)] << 32) | i;
    }
    Arrays.sort(entries, 0, size);
    saved = new long[size];
    return new PointsReader() {
      @Override
      public PointValues getValues(String field) {
        return new Unsorted();
      }

      @Override
      public void checkIntegrity() {}

      @Override
      public void close() {}
    };
  }

  void clear() {
    size = 0;
  }

  long heapBytes() {
    return (RangePoint.BYTES + 16L) * size;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void getValue(int i, BytesRef into) {
    into.bytes = bytes;
    into.offset = (int) entries[i] * RangePoint.BYTES;
    into.length = RangePoint.BYTES;
  }

  @Override
  public byte getByteAt(int i, int k) {
    return bytes[(int) entries[i] * RangePoint.BYTES + k];
  }

  @Override
  public int getDocID(int i) {
    return (int) (entries[i] >>> 32);
  }

  @Override
  public void swap(int i, int j) {
    long entry = entries[i];
    entries[i] = entries[j];
    entries[j] = entry;
  }

  @Override
  public void save(int i, int j) {
    saved[j] = entries[i];
  }

  @Override
  public void restore(int from, int to) {
    System.arraycopy(saved, from, entries, from, to - from);
  }

  @Override
  public void visitDocValues(PointValues.IntersectVisitor visitor) throws IOException {
    for (int i = 0; i < size; i++) {
      visitor.visit(getDocID(i), point(i));
    }
  }

  private final class Unsorted extends PointValues {
    @Override
    public PointTree getPointTree() {
      return Points.this;
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public int getNumDimensions() {
      return 1;
    }

    @Override
    public int getNumIndexDimensions() {
      return 1;
    }

    @Override
    public int getBytesPerDimension() {
      return RangePoint.BYTES;
    }

    @Override
    public byte[] getMinPackedValue() {
      throw new UnsupportedOperationException();
    }

    @Override
    public byte[] getMaxPackedValue() {
      throw new UnsupportedOperationException();
    }

    @Override
    public int getDocCount() {
      throw new UnsupportedOperationException();
    }
  }
}
