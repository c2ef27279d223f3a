package io.cairn.internal.index.upgrade.format1;

import java.io.IOException;
import java.util.zip.CRC32C;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;

/**
 * The documents of a commit, by their keys. Segments are sorted by the doc value {@code key}. A
 * document's bytes are in {@code value} or, if that is empty, in {@code largeValue}.
 *
 * <pre>
 * individual   0 | part:29 | number:31     part 0 is the record; others are pages of literals
 * block        1 | list:32 | landmark:28   a list is twice its relation, plus one for the objects
 * all others   2 | kind:28 | id:32
 * </pre>
 */
final class Documents {
  /** The keys from one up to, but without, another. */
  record Range(long from, long to) {
    Range only(int id) {
      return new Range(from + id, from + id + 1);
    }
  }

  /** Takes a document, whose value is valid until this returns. */
  interface Visitor {
    void visit(long key, BytesRef value) throws IOException;
  }

  static final Range INDIVIDUALS = new Range(0, 1L << 60);
  static final Range BLOCKS = new Range(1L << 60, 2L << 60);
  static final Range HUB_PAGES = kind(0);
  static final Range NAME_PAGES = kind(1);
  static final Range DIRECTORIES = kind(2);
  static final Range RELATIONS = kind(3);
  static final Range CONCEPTS = kind(4);
  static final Range ONTOLOGY = kind(6);

  private static final int LANDMARK_BITS = 28;
  private static final String KEY = "key";

  private final DirectoryReader reader;

  Documents(DirectoryReader reader) {
    this.reader = reader;
  }

  private static Range kind(long code) {
    return new Range(BLOCKS.to + (code << 32), BLOCKS.to + ((code + 1) << 32));
  }

  /** Returns the blocks of a relation's subjects, or of its objects. */
  static Range blocks(int relation, boolean objects) {
    long first = BLOCKS.from + ((2L * relation + (objects ? 1 : 0)) << LANDMARK_BITS);
    return new Range(first, first + (1L << LANDMARK_BITS));
  }

  /** Returns the number or id in any key but a block's. */
  static int id(long key) {
    return (int) key & Integer.MAX_VALUE;
  }

  /** Opens a value that ends in its CRC-32C, as all do but the ontology and a concept's. */
  static ByteArrayDataInput checked(BytesRef value) {
    int length = value.length - Integer.BYTES;
    CRC32C crc = new CRC32C();
    crc.update(value.bytes, value.offset, length);
    if ((int) crc.getValue() != (int) BitUtil.VH_LE_INT.get(value.bytes, value.offset + length)) {
      throw new IllegalArgumentException("a document has a wrong checksum");
    }
    return new ByteArrayDataInput(value.bytes, value.offset, length);
  }

  /** Visits the live documents of a range, in no particular order, and returns their number. */
  long forEach(Range range, Visitor visitor) throws IOException {
    return visit(range, false, visitor);
  }

  /** Returns the bytes of a range's values, with those of the documents that were replaced. */
  long bytes(Range range) throws IOException {
    long[] sum = {0};
    visit(range, true, (key, value) -> sum[0] += value.length);
    return sum[0];
  }

  private long visit(Range range, boolean replacedToo, Visitor visitor) throws IOException {
    long count = 0;
    for (LeafReaderContext leaf : reader.leaves()) {
      LeafReader segment = leaf.reader();
      Bits live = replacedToo ? null : segment.getLiveDocs();
      NumericDocValues keys = DocValues.getNumeric(segment, KEY);
      int doc = ceiling(segment, range.from);
      if (doc == segment.maxDoc() || key(keys, doc) >= range.to) {
        continue;
      }
      BinaryDocValues small = DocValues.getBinary(segment, "value");
      BinaryDocValues large = null; // comes with a buffer for the longest value of the segment
      for (; doc < segment.maxDoc() && key(keys, doc) < range.to; doc++) {
        if (live == null || live.get(doc)) {
          BytesRef value = value(small, doc);
          if (value.length == 0) {
            large = large == null ? DocValues.getBinary(segment, "largeValue") : large;
            value = value(large, doc);
          }
          visitor.visit(keys.longValue(), value);
          count++;
        }
      }
    }
    return count;
  }

  private static int ceiling(LeafReader segment, long key) throws IOException {
    int low = 0;
    for (int high = segment.maxDoc(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (key(DocValues.getNumeric(segment, KEY), middle) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static long key(NumericDocValues keys, int doc) throws IOException {
    if (!keys.advanceExact(doc)) {
      throw new IllegalArgumentException("a document has no key");
    }
    return keys.longValue();
  }

  private static BytesRef value(BinaryDocValues values, int doc) throws IOException {
    return values.advanceExact(doc) ? values.binaryValue() : new BytesRef();
  }
}
