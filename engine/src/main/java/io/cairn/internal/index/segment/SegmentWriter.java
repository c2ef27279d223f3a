package io.cairn.internal.index.segment;

import io.cairn.internal.index.format.Fields;
import java.io.IOException;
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
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SegmentWriteState;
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
  private final SortedMap<String, Tokens> indexed;

  /** For each document of the segment, its place in the buffer. */
  private final int[] arrivals;

  private final SegmentInfo segment;
  private final SegmentWriteState state;

  SegmentWriter(SegmentBuffer buffer, Codec codec, Directory directory) {
    this.buffer = buffer;
    this.codec = codec;
    this.directory = directory;
    this.arrivals = buffer.arrivals();
    this.indexed = buffer.indexed();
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
            InfoStream.NO_OUTPUT, directory, segment, buffer.schema(), null, IOContext.DEFAULT);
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
    DocValuesProducer columns = Columns.docValues(buffer.keys(arrivals), buffer.values(arrivals));
    try (DocValuesConsumer out = codec.docValuesFormat().fieldsConsumer(state)) {
      out.addNumericField(state.fieldInfos.fieldInfo(Fields.KEY), columns);
      out.addBinaryField(state.fieldInfos.fieldInfo(Fields.VALUE), columns);
    }
  }

  private NormsProducer writeNorms() throws IOException {
    Map<String, long[]> byField = new TreeMap<>();
    for (Tokens tokens : indexed.values()) {
      if (tokens.hasNorms()) {
        byField.put(tokens.field, tokens.norms(arrivals));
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
