package io.cairn.internal.index.segment;

import static java.util.Objects.requireNonNull;
import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.index.format.Fields;
import java.io.IOException;
import java.util.Map;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.codecs.NormsProducer;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.EmptyDocValuesProducer;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.util.BytesRef;

/** Arrays with an entry for each document, as the codec takes doc values and norms. */
final class Columns {

  private Columns() {}

  static DocValuesProducer docValues(long[] numbers, byte[][] binaries) {
    return new EmptyDocValuesProducer() {
      @Override
      public NumericDocValues getNumeric(FieldInfo field) {
        return new Numbers(numbers);
      }

      @Override
      public BinaryDocValues getBinary(FieldInfo field) {
        return new Binaries(binaries, field.name);
      }
    };
  }

  static NormsProducer norms(Map<String, long[]> byField) {
    return new NormsProducer() {
      @Override
      public NumericDocValues getNorms(FieldInfo field) {
        return new Numbers(requireNonNull(byField.get(field.name)));
      }

      @Override
      public void checkIntegrity() {}

      @Override
      public void close() {}
    };
  }

  private static final class Numbers extends NumericDocValues {
    private final long[] values;
    private int doc = -1;

    Numbers(long[] values) {
      this.values = values;
    }

    @Override
    public long longValue() {
      return values[doc];
    }

    @Override
    public boolean advanceExact(int target) {
      doc = target;
      return true;
    }

    @Override
    public int docID() {
      return doc;
    }

    @Override
    public int nextDoc() {
      doc = doc + 1 < values.length ? doc + 1 : NO_MORE_DOCS;
      return doc;
    }

    @Override
    public int advance(int target) throws IOException {
      return slowAdvance(target);
    }

    @Override
    public long cost() {
      return values.length;
    }
  }

  /** The values of one field. The first field has all documents, with larger values left empty. */
  private static final class Binaries extends BinaryDocValues {
    private final byte[][] values;
    private final String field;
    private final BytesRef value = new BytesRef();
    private int doc = -1;

    Binaries(byte[][] values, String field) {
      this.values = values;
      this.field = field;
    }

    @Override
    public BytesRef binaryValue() {
      value.bytes = values[doc];
      value.length = belongs() ? value.bytes.length : 0;
      return value;
    }

    @Override
    public boolean advanceExact(int target) {
      doc = target;
      return field.equals(Fields.VALUE) || belongs();
    }

    private boolean belongs() {
      return Fields.valueField(values[doc].length).equals(field);
    }

    @Override
    public int docID() {
      return doc;
    }

    @Override
    public int nextDoc() {
      while (doc + 1 < values.length) {
        if (advanceExact(doc + 1)) {
          return doc;
        }
      }
      doc = NO_MORE_DOCS;
      return doc;
    }

    @Override
    public int advance(int target) throws IOException {
      return slowAdvance(target);
    }

    @Override
    public long cost() {
      return values.length;
    }
  }
}
