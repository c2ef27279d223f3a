package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.RangePoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.DocValuesConsumer;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.codecs.FieldsConsumer;
import org.apache.lucene.codecs.NormsConsumer;
import org.apache.lucene.codecs.NormsProducer;
import org.apache.lucene.codecs.PointsWriter;
import org.apache.lucene.codecs.StoredFieldsWriter;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.util.InfoStream;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.Version;

/** Has a codec write a buffer into an empty directory, as an index of one segment. */
final class SegmentWriter {
  /** A smaller segment becomes a compound file, so that a commit has few files to sync. */
  private static final long COMPOUND_BYTES = 16 << 20;

  private final SegmentBuffer buffer;
  private final Codec codec;
  private final Directory directory;
  private final SortedMap<String, Tokens> indexed = new TreeMap<>();

  /** For each document of the segment, its place in the buffer. */
  private final int[] arrivals;

  private final SegmentInfo segment;
  private final SegmentWriteState state;

  SegmentWriter(SegmentBuffer buffer, Codec codec, Directory directory) {
    this.buffer = buffer;
    this.codec = codec;
    this.directory = directory;
    this.arrivals = KeyedSort.order(buffer.keys, buffer.size, Integer::compare);
    for (Tokens tokens : buffer.fields) {
      // Every document gets a norm, if only 0: looking up sparse ones took a third of a merge.
      if (tokens.size > 0 || tokens.hasNorms()) {
        indexed.put(tokens.field, tokens);
      }
    }
    this.segment =
        new SegmentInfo(
            directory,
            Version.LATEST,
            Version.LATEST,
            "_0",
            buffer.size,
            /* isCompoundFile= */ buffer.heapBytes() < COMPOUND_BYTES,
            /* hasBlocks= */ false,
            codec,
            Map.of(),
            StringHelper.randomId(),
            Map.of(),
            SegmentBuffer.BY_KEY);
    this.state =
        new SegmentWriteState(
            InfoStream.NO_OUTPUT, directory, segment, schema(), null, IOContext.DEFAULT);
  }

  private FieldInfos schema() {
    List<FieldInfo> fields = new ArrayList<>();
    declare(fields, Fields.KEY, IndexOptions.NONE, DocValuesType.NUMERIC, 0);
    for (String field : Fields.VALUES) {
      if (field.equals(Fields.VALUE)
          || Arrays.stream(buffer.values, 0, buffer.size)
              .anyMatch(value -> Fields.valueField(value.length).equals(field))) {
        declare(fields, field, IndexOptions.NONE, DocValuesType.BINARY, 0);
      }
    }
    for (Tokens tokens : indexed.values()) {
      declare(fields, tokens.field, tokens.options, DocValuesType.NONE, 0);
    }
    if (buffer.points.size() > 0) {
      declare(fields, Fields.RANGE, IndexOptions.NONE, DocValuesType.NONE, 1);
    }
    return new FieldInfos(fields.toArray(FieldInfo[]::new));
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

  void write() throws IOException {
    writeNoStoredFields();
    writeDocValues();
    writePostings(writeNorms());
    writePoints();
    // The formats have noted their names in the fields by now.
    codec.fieldInfosFormat().write(directory, segment, "", state.fieldInfos, state.context);
    segment.setFiles(List.of(directory.listAll()));
    if (segment.getUseCompoundFile()) {
      compound();
    }
    codec.segmentInfoFormat().write(directory, segment, state.context);
    SegmentInfos commit = new SegmentInfos(Version.LATEST.major);
    commit.counter = 1;
    commit.add(new SegmentCommitInfo(segment, 0, 0, -1, -1, -1, StringHelper.randomId()));
    commit.commit(directory);
  }

  /** A reader expects their files, although no document has any. */
  private void writeNoStoredFields() throws IOException {
    try (StoredFieldsWriter out =
        codec.storedFieldsFormat().fieldsWriter(directory, segment, state.context)) {
      for (int doc = 0; doc < buffer.size; doc++) {
        out.startDocument();
        out.finishDocument();
      }
      out.finish(buffer.size);
    }
  }

  private void writeDocValues() throws IOException {
    long[] keys = new long[arrivals.length];
    byte[][] values = new byte[arrivals.length][];
    for (int doc = 0; doc < arrivals.length; doc++) {
      keys[doc] = buffer.keys[arrivals[doc]];
      values[doc] = buffer.values[arrivals[doc]];
    }
    DocValuesProducer columns = Columns.docValues(keys, values);
    try (DocValuesConsumer out = codec.docValuesFormat().fieldsConsumer(state)) {
      out.addNumericField(state.fieldInfos.fieldInfo(Fields.KEY), columns);
      for (FieldInfo field : state.fieldInfos) {
        if (field.getDocValuesType() == DocValuesType.BINARY) {
          out.addBinaryField(field, columns);
        }
      }
    }
  }

  private NormsProducer writeNorms() throws IOException {
    Map<String, long[]> byField = new TreeMap<>();
    for (Tokens tokens : indexed.values()) {
      if (tokens.hasNorms()) {
        long[] lengths = new long[arrivals.length];
        Arrays.setAll(lengths, doc -> tokens.norm(arrivals[doc]));
        byField.put(tokens.field, lengths);
      }
    }
    NormsProducer norms = Columns.norms(byField);
    try (NormsConsumer out = codec.normsFormat().normsConsumer(state)) {
      for (String field : byField.keySet()) {
        out.addNormsField(state.fieldInfos.fieldInfo(field), norms);
      }
    }
    return norms;
  }

  private void writePostings(NormsProducer norms) throws IOException {
    try (FieldsConsumer out = codec.postingsFormat().fieldsConsumer(state)) {
      out.write(new InvertedFields(indexed, arrivals), norms);
    }
  }

  private void writePoints() throws IOException {
    if (buffer.points.size() > 0) {
      try (PointsWriter out = codec.pointsFormat().fieldsWriter(state)) {
        out.writeField(state.fieldInfos.fieldInfo(Fields.RANGE), buffer.points.finish(arrivals));
        out.finish();
      }
    }
  }

  private void compound() throws IOException {
    Set<String> parts = segment.files();
    codec.compoundFormat().write(directory, segment, state.context);
    for (String part : parts) {
      directory.deleteFile(part);
    }
    segment.setFiles(List.of(directory.listAll()));
  }
}
