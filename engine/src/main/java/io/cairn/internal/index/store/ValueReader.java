package io.cairn.internal.index.store;

import io.cairn.internal.index.format.Fields;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads the values of a segment's documents, fastest in ascending order. For one thread. */
final class ValueReader {
  private final LeafReader reader;
  private @Nullable BinaryDocValues small;
  private @Nullable BinaryDocValues large;

  ValueReader(LeafReader reader) {
    this.reader = reader;
  }

  byte[] read(int doc) throws IOException {
    small = notBeyond(doc, small, Fields.VALUE);
    if (!small.advanceExact(doc)) {
      throw new IllegalArgumentException("it has no value");
    }
    BytesRef value = small.binaryValue();
    if (value.length == 0) {
      large = notBeyond(doc, large, Fields.LARGE_VALUE);
      value = large.advanceExact(doc) ? large.binaryValue() : value;
    }
    return Arrays.copyOfRange(value.bytes, value.offset, value.offset + value.length);
  }

  private BinaryDocValues notBeyond(int doc, @Nullable BinaryDocValues cursor, String field)
      throws IOException {
    return cursor == null || cursor.docID() > doc ? DocValues.getBinary(reader, field) : cursor;
  }
}
