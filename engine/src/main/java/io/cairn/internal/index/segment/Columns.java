package io.cairn.internal.index.segment;

import static java.util.Objects.requireNonNull;
import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import java.util.Map;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.codecs.NormsProducer;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.EmptyDocValuesProducer;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.util.BitUtil;

/** Arrays with an entry for each document, as Lucene takes doc values and norms. */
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
        return new Binaries(binaries);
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

  static final class Numbers extends NumericDocValues {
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
      return advance(doc + 1);
    }

    @Override
    public int advance(int target) {
      doc = target < values.length ? target : NO_MORE_DOCS;
      return doc;
    }

    @Override
    public long cost() {
      return values.length;
    }
  }

  /** A position is a document, and below that a byte of its value. */
  static final class Binaries extends DocumentValues {
    private final byte[][] values;

    Binaries(byte[][] values) {
      super(values.length);
      this.values = values;
    }

    @Override
    public byte[] read(int document) {
      return values[document];
    }

    @Override
    public long start(int document) {
      return (long) document << Integer.SIZE;
    }

    @Override
    public long longAt(long position) {
      return (long)
          BitUtil.VH_LE_LONG.get(values[(int) (position >>> Integer.SIZE)], (int) position);
    }
  }
}
