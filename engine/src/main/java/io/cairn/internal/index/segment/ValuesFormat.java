package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.Fields;
import java.io.IOException;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.codecs.DocValuesConsumer;
import org.apache.lucene.codecs.DocValuesFormat;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.codecs.lucene912.Lucene912Codec;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.RandomAccessInput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;

/**
 * The file that holds the {@link DocumentValues} of a segment. Lucene's own format can only copy a
 * whole value, and only in the order of the documents; the landmark table needs to read a slot in
 * place.
 *
 * <pre>
 * File     = IndexHeader Group* Entry* Footer    a group and an entry for every 64 documents
 * Group    = value* Distance*                    one distance for each value, and a last of 0
 * Distance = Short | Long                        from a value's first byte to the first distance
 * Entry    = Long                                where the distances start, doubled, plus 1 if long
 * </pre>
 *
 * <p>Lucene finds this class by its name, through {@code META-INF/services}.
 */
public final class ValuesFormat extends DocValuesFormat {
  /** The extension of the file. */
  public static final String EXTENSION = "val";

  private static final String NAME = "CairnValues";
  private static final int VERSION = 0;
  private static final int GROUP = 64;

  public ValuesFormat() {
    super(NAME);
  }

  /** Returns Lucene's codec, with this format for the values. */
  public static Codec codec() {
    DocValuesFormat ours = new ValuesFormat();
    return new Lucene912Codec() {
      @Override
      public DocValuesFormat getDocValuesFormatForField(String field) {
        return field.equals(Fields.VALUE) ? ours : super.getDocValuesFormatForField(field);
      }
    };
  }

  @Override
  public DocValuesConsumer fieldsConsumer(SegmentWriteState state) {
    return new Writer(state);
  }

  @Override
  public DocValuesProducer fieldsProducer(SegmentReadState state) throws IOException {
    String name =
        IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, EXTENSION);
    IndexInput file = state.directory.openInput(name, state.context);
    try {
      CodecUtil.checkIndexHeader(
          file, NAME, VERSION, VERSION, state.segmentInfo.getId(), state.segmentSuffix);
      CodecUtil.retrieveChecksum(file);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(file);
      throw e;
    }
    return new DocValuesProducer() {
      @Override
      public BinaryDocValues getBinary(FieldInfo field) throws IOException {
        return new Reader(file.clone(), state.segmentInfo.maxDoc());
      }

      @Override
      public void checkIntegrity() throws IOException {
        CodecUtil.checksumEntireFile(file);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }

      @Override
      public NumericDocValues getNumeric(FieldInfo field) {
        throw new UnsupportedOperationException();
      }

      @Override
      public SortedDocValues getSorted(FieldInfo field) {
        throw new UnsupportedOperationException();
      }

      @Override
      public SortedNumericDocValues getSortedNumeric(FieldInfo field) {
        throw new UnsupportedOperationException();
      }

      @Override
      public SortedSetDocValues getSortedSet(FieldInfo field) {
        throw new UnsupportedOperationException();
      }
    };
  }

  private static int groups(int documents) {
    return (documents + GROUP - 1) / GROUP;
  }

  private static final class Reader extends DocumentValues {
    private final IndexInput file;
    private final RandomAccessInput bytes;
    private final long entries;

    Reader(IndexInput file, int size) throws IOException {
      super(size);
      this.file = file;
      this.bytes =
          file instanceof RandomAccessInput direct
              ? direct
              : file.randomAccessSlice(0, file.length());
      this.entries = file.length() - CodecUtil.footerLength() - (long) Long.BYTES * groups(size);
    }

    @Override
    public byte[] read(int document) throws IOException {
      long entry = entry(document);
      long from = boundary(entry, document % GROUP);
      long to = boundary(entry, document % GROUP + 1);
      if (from < 0 || from > to || to > entries) {
        throw new IllegalArgumentException("it lies outside the file");
      }
      byte[] value = new byte[(int) (to - from)];
      file.seek(from);
      file.readBytes(value, 0, value.length);
      return value;
    }

    @Override
    public long start(int document) throws IOException {
      return boundary(entry(document), document % GROUP);
    }

    private long entry(int document) throws IOException {
      return bytes.readLong(entries + (long) Long.BYTES * (document / GROUP));
    }

    private long boundary(long entry, long index) throws IOException {
      long distances = entry >>> 1;
      return distances
          - ((entry & 1) != 0
              ? bytes.readLong(distances + Long.BYTES * index)
              : Short.toUnsignedInt(bytes.readShort(distances + Short.BYTES * index)));
    }

    @Override
    public long longAt(long position) throws IOException {
      return bytes.readLong(position);
    }
  }

  private static final class Writer extends DocValuesConsumer {
    private final SegmentWriteState state;

    Writer(SegmentWriteState state) {
      this.state = state;
    }

    @Override
    public void addBinaryField(FieldInfo field, DocValuesProducer producer) throws IOException {
      int size = state.segmentInfo.maxDoc();
      String name =
          IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, EXTENSION);
      try (IndexOutput out = state.directory.createOutput(name, state.context)) {
        CodecUtil.writeIndexHeader(
            out, NAME, VERSION, state.segmentInfo.getId(), state.segmentSuffix);
        BinaryDocValues values = producer.getBinary(field);
        long[] entries = new long[groups(size)];
        for (int group = 0; group < entries.length; group++) {
          entries[group] = writeGroup(values, Math.min(GROUP, size - group * GROUP), out);
        }
        for (long entry : entries) {
          out.writeLong(entry);
        }
        CodecUtil.writeFooter(out);
      }
    }

    private static long writeGroup(BinaryDocValues values, int count, IndexOutput out)
        throws IOException {
      long[] starts = new long[count + 1];
      starts[0] = out.getFilePointer();
      for (int i = 0; i < count; i++) {
        values.nextDoc();
        BytesRef value = values.binaryValue();
        out.writeBytes(value.bytes, value.offset, value.length);
        starts[i + 1] = starts[i] + value.length;
      }
      boolean wide = starts[count] - starts[0] > Character.MAX_VALUE;
      for (long start : starts) {
        if (wide) {
          out.writeLong(starts[count] - start);
        } else {
          out.writeShort((short) (starts[count] - start));
        }
      }
      return starts[count] << 1 | (wide ? 1 : 0);
    }

    @Override
    public void addNumericField(FieldInfo field, DocValuesProducer producer) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void addSortedField(FieldInfo field, DocValuesProducer producer) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void addSortedNumericField(FieldInfo field, DocValuesProducer producer) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void addSortedSetField(FieldInfo field, DocValuesProducer producer) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}
  }
}
