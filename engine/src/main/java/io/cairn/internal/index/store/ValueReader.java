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
  private final @Nullable BinaryDocValues[] cursors = new BinaryDocValues[Fields.VALUES.size()];

  ValueReader(LeafReader reader) {
    this.reader = reader;
  }

  byte[] read(int doc) throws IOException {
    for (int field = 0; field < cursors.length; field++) {
      BinaryDocValues cursor = notBeyond(doc, field);
      if (cursor.advanceExact(doc)) {
        BytesRef value = cursor.binaryValue();
        if (value.length > 0) {
          return Arrays.copyOfRange(value.bytes, value.offset, value.offset + value.length);
        }
      } else if (field == 0) {
        throw new IllegalArgumentException("it has no value");
      }
    }
    return new byte[0];
  }

  private BinaryDocValues notBeyond(int doc, int field) throws IOException {
    BinaryDocValues cursor = cursors[field];
    if (cursor == null || cursor.docID() > doc) {
      cursor = DocValues.getBinary(reader, Fields.VALUES.get(field));
      cursors[field] = cursor;
    }
    return cursor;
  }
}
