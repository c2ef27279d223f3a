package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.Fields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.ArrayUtil;

/**
 * Gathers documents, in any order of their keys, until they are added to an index as one segment.
 * The tokens and points of a document come first, and then its end. For one thread at a time.
 */
public final class SegmentBuffer {
  /** The order of the documents in every segment. */
  public static final Sort BY_KEY = new Sort(new SortField(Fields.KEY, SortField.Type.LONG));

  private static final int BYTES_A_DOCUMENT = 40;

  final List<Tokens> fields = new ArrayList<>();
  final Points points = new Points();
  long[] keys = {};
  byte[][] values = {};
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

  /**
   * Adds the documents to an index, after the deletions that it has been given, and starts anew.
   */
  public void flushTo(IndexWriter index) throws IOException {
    if (size == 0) {
      return;
    }
    try (Directory built = new HeapDirectory()) {
      new SegmentWriter(this, index.getConfig().getCodec(), built).write();
      index.addIndexes(built);
    }
    fields.forEach(Tokens::clear);
    points.clear();
    Arrays.fill(values, 0, size, new byte[0]);
    size = 0;
    valueBytes = 0;
  }
}
