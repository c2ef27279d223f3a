package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.RangePoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.ArrayUtil;

/**
 * Gathers documents, in any order of their keys, until they become one segment: on disk, or a
 * {@link HeapSegment}. The tokens and points of a document come first, and then its end. For one
 * thread at a time.
 */
public final class SegmentBuffer {
  /** The order of the documents in every segment. */
  public static final Sort BY_KEY = new Sort(new SortField(Fields.KEY, SortField.Type.LONG));

  private static final int BYTES_A_DOCUMENT = 40;

  final List<Tokens> fields = new ArrayList<>();
  final Points points = new Points();
  private long[] keys = {};
  private byte[][] values = {};
  int size;
  private long valueBytes;

  /** Declares an indexed field. */
  public Tokens field(String name, IndexOptions options) {
    Tokens tokens = new Tokens(name, options);
    fields.add(tokens);
    return tokens;
  }

  /** Adds a point of {@link Fields#RANGE} to the open document. */
  public void addPoint(byte[] point) {
    points.add(point, size);
  }

  /** Ends a document. Its value is not copied. */
  public void endDocument(long key, byte[] value) {
    for (Tokens tokens : fields) {
      tokens.endDocument(size);
    }
    append(key, value);
  }

  private void append(long key, byte[] value) {
    if (size == keys.length) {
      keys = ArrayUtil.grow(keys, size + 1);
      values = Arrays.copyOf(values, keys.length);
    }
    keys[size] = key;
    values[size++] = value;
    valueBytes += value.length;
  }

  /**
   * Returns about how much heap the documents take, with the copy of their values that the segment
   * will be. Inverting them takes half as much again, and a compound file one more copy.
   */
  public long heapBytes() {
    long bytes = 2 * valueBytes + (long) BYTES_A_DOCUMENT * size + points.heapBytes();
    for (Tokens tokens : fields) {
      bytes += tokens.heapBytes();
    }
    return bytes;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /** Adds some documents of another buffer, given by their places in it. */
  void copy(SegmentBuffer from, int[] arrivals) {
    for (int field = 0; field < from.fields.size(); field++) {
      Tokens tokens = from.fields.get(field);
      (field < fields.size() ? fields.get(field) : field(tokens.field, tokens.options))
          .copy(tokens, arrivals, size);
    }
    points.copy(from.points, from.size, arrivals, size);
    for (int arrival : arrivals) {
      append(from.keys[arrival], from.values[arrival]);
    }
  }

  /** Returns, for each document of the segment, its place in this buffer. */
  int[] arrivals() {
    return KeyedSort.order(keys, size, Integer::compare);
  }

  long[] keys(int[] arrivals) {
    long[] sorted = new long[arrivals.length];
    Arrays.setAll(sorted, doc -> keys[arrivals[doc]]);
    return sorted;
  }

  byte[][] values(int[] arrivals) {
    byte[][] sorted = new byte[arrivals.length][];
    Arrays.setAll(sorted, doc -> values[arrivals[doc]]);
    return sorted;
  }

  /** Returns the indexed fields that the segment has, by name. */
  SortedMap<String, Tokens> indexed() {
    SortedMap<String, Tokens> indexed = new TreeMap<>();
    for (Tokens tokens : fields) {
      // Every document gets a norm, if only 0: looking up sparse ones took a third of a merge.
      if (tokens.size > 0 || tokens.hasNorms()) {
        indexed.put(tokens.field, tokens);
      }
    }
    return indexed;
  }

  FieldInfos schema() {
    List<FieldInfo> declared = new ArrayList<>();
    declare(declared, Fields.KEY, IndexOptions.NONE, DocValuesType.NUMERIC, 0);
    declare(declared, Fields.VALUE, IndexOptions.NONE, DocValuesType.BINARY, 0);
    for (Tokens tokens : indexed().values()) {
      declare(declared, tokens.field, tokens.options, DocValuesType.NONE, 0);
    }
    if (points.size() > 0) {
      declare(declared, Fields.RANGE, IndexOptions.NONE, DocValuesType.NONE, 1);
    }
    return new FieldInfos(declared.toArray(FieldInfo[]::new));
  }

  private static void declare(
      List<FieldInfo> fields,
      String name,
      IndexOptions index,
      DocValuesType values,
      int dimensions) {
    fields.add(
        new FieldInfo(
            name,
            fields.size(),
            /* storeTermVector= */ false,
            /* omitNorms= */ index == IndexOptions.DOCS,
            /* storePayloads= */ false,
            index,
            values,
            /* dvGen= */ -1,
            new HashMap<>(),
            dimensions,
            dimensions,
            dimensions * RangePoint.BYTES,
            /* vectorDimension= */ 0,
            VectorEncoding.FLOAT32,
            VectorSimilarityFunction.EUCLIDEAN,
            /* softDeletesField= */ false,
            /* isParentField= */ false));
  }

  /** Returns the documents as an index of one segment, on the heap, and starts anew. */
  public Directory drain() throws IOException {
    Directory built = new HeapDirectory();
    new SegmentWriter(this, ValuesFormat.codec(), built).write();
    fields.forEach(Tokens::clear);
    points.clear();
    Arrays.fill(values, 0, size, new byte[0]);
    size = 0;
    valueBytes = 0;
    return built;
  }
}
