package io.cairn.internal.index.segment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Norms;
import io.cairn.internal.index.format.RangePoint;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.AnalyzerWrapper;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.BinaryPoint;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CheckIndex;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FieldInvertState;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.search.similarities.Similarity;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A buffer makes the segments, on disk and on the heap, that Lucene's own indexing makes of the
 * same documents.
 */
class SegmentBufferTest {
  /** With values of one length, the positions of the format are those of a fixed gap. */
  private static final int VALUES = 3;

  private static final int WORDS = 2;
  private static final int SHIFT = 2;

  private final SegmentBuffer buffer = new SegmentBuffer();
  private final Tokens text = buffer.field(Fields.TEXT, IndexOptions.DOCS_AND_FREQS_AND_POSITIONS);
  private final Tokens term = buffer.field(Fields.TERM, IndexOptions.DOCS);

  static IntStream seeds() {
    return IntStream.range(0, Thorough.seeds(8, 100));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void equalsLucenesOwn(int seed) throws IOException {
    Random random = new Random(seed);
    List<String> onHeap = new ArrayList<>();
    try (Directory ours = new ByteBuffersDirectory();
        Directory lucenes = new ByteBuffersDirectory()) {
      try (IndexWriter built = writer(ours);
          IndexWriter indexed = writer(lucenes)) {
        for (int segment = 0; segment < 3; segment++) {
          List<Integer> keys = new ArrayList<>();
          IntStream.range(0, 1 + random.nextInt(1 << random.nextInt(11))).forEach(keys::add);
          Collections.shuffle(keys, random);
          for (int key : keys) {
            indexed.addDocument(addDocument(key, random));
          }
          HeapSegment whole = copyOf(buffer);
          onHeap.addAll(contents(whole));
          SegmentBuffer copy = new SegmentBuffer();
          whole.copyTo(copy, doc -> doc % 2 == 0);
          whole.copyTo(copy, doc -> doc % 2 != 0);
          assertThat(contents(new HeapSegment(copy))).isEqualTo(contents(whole));
          assertSeeks(whole);
          built.addIndexes(buffer.drain());
          indexed.flush();
        }
      }
      try (CheckIndex check = new CheckIndex(ours)) {
        check.setDoSlowChecks(true);
        assertThat(check.checkIndex().clean).isTrue();
      }
      assertThat(contents(ours)).isEqualTo(contents(lucenes)).isEqualTo(onHeap);
    }
  }

  private static HeapSegment copyOf(SegmentBuffer buffer) {
    SegmentBuffer copy = new SegmentBuffer();
    copy.copy(buffer, IntStream.range(0, buffer.size).toArray());
    return new HeapSegment(copy);
  }

  /**
   * Each term is found, leads on to the next, and is the ceiling of what lies just above the one
   * before.
   */
  private static void assertSeeks(LeafReader reader) throws IOException {
    Terms terms = Terms.getTerms(reader, Fields.TEXT);
    TermsEnum seeker = terms.iterator();
    BytesRef before = null;
    for (TermsEnum all = terms.iterator();
        all.next() != null;
        before = BytesRef.deepCopyOf(all.term())) {
      if (before != null) {
        assertThat(seeker.seekExact(before)).isTrue();
        assertThat(seeker.next()).isEqualTo(all.term());
        assertThat(seeker.seekCeil(new BytesRef(Arrays.copyOf(before.bytes, before.length + 1))))
            .isEqualTo(TermsEnum.SeekStatus.NOT_FOUND);
        assertThat(seeker.term()).isEqualTo(all.term());
      }
    }
  }

  private static IndexWriter writer(Directory directory) throws IOException {
    Analyzer analyzer =
        new AnalyzerWrapper(Analyzer.GLOBAL_REUSE_STRATEGY) {
          @Override
          protected Analyzer getWrappedAnalyzer(String field) {
            return new WhitespaceAnalyzer();
          }

          @Override
          public int getPositionIncrementGap(String field) {
            return (1 << SHIFT) - WORDS;
          }
        };
    Similarity norms =
        new Similarity() {
          @Override
          public long computeNorm(FieldInvertState state) {
            return Norms.ofText(state.getLength(), SHIFT);
          }

          @Override
          public SimScorer scorer(float boost, CollectionStatistics all, TermStatistics... terms) {
            throw new UnsupportedOperationException();
          }
        };
    return new IndexWriter(
        directory,
        new IndexWriterConfig(analyzer).setSimilarity(norms).setIndexSort(SegmentBuffer.BY_KEY));
  }

  /** Adds a random document to the buffer, and returns it as Lucene takes it. */
  private Document addDocument(long key, Random random) {
    Document document = new Document();
    for (int values = random.nextInt(4) == 0 ? 0 : VALUES; values > 0; values--) {
      List<String> words = List.of(word(random), word(random));
      for (String word : words) {
        text.nextPosition();
        text.add(word.getBytes(UTF_8), word.getBytes(UTF_8).length);
      }
      text.lengthen(WORDS);
      text.endValue();
      document.add(new TextField(Fields.TEXT, String.join(" ", words), Field.Store.NO));
    }
    for (int terms = random.nextInt(3); terms > 0; terms--) {
      // Zeros and high bytes, in terms on both sides of the eight bytes that are compared at once.
      byte[] bytes = new byte[random.nextInt(12)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) (random.nextInt(5) > 0 ? 0 : -random.nextInt(2));
      }
      term.add(bytes, bytes.length);
      document.add(new StringField(Fields.TERM, new BytesRef(bytes), Field.Store.NO));
    }
    for (int points = random.nextInt(3); points > 0; points--) {
      byte[] point = new RangePoint(false, random.nextInt(50)).encode(random.nextInt(3));
      buffer.addPoint(point);
      document.add(new BinaryPoint(Fields.RANGE, point));
    }
    byte[] value = new byte[random.nextInt(random.nextInt(50) == 0 ? 10_000 : 20)];
    random.nextBytes(value);
    buffer.endDocument(key, value);
    document.add(new NumericDocValuesField(Fields.KEY, key));
    document.add(new BinaryDocValuesField(Fields.VALUE, new BytesRef(value)));
    return document;
  }

  private static String word(Random random) {
    return List.of("", "é", "longprefix").get(random.nextInt(3))
        + random.nextInt(1 << random.nextInt(10));
  }

  private static List<String> contents(Directory directory) throws IOException {
    List<String> lines = new ArrayList<>();
    try (DirectoryReader reader = DirectoryReader.open(directory)) {
      for (var leaf : reader.leaves()) {
        lines.addAll(contents(leaf.reader()));
      }
    }
    return lines;
  }

  private static List<String> contents(LeafReader reader) throws IOException {
    List<String> lines = new ArrayList<>();
    addColumns(reader, lines);
    addPostings(reader, Fields.TEXT, lines);
    addPostings(reader, Fields.TERM, lines);
    lines.addAll(points(reader));
    return lines;
  }

  private static void addColumns(LeafReader reader, List<String> lines) throws IOException {
    NumericDocValues keys = reader.getNumericDocValues(Fields.KEY);
    BinaryDocValues values = reader.getBinaryDocValues(Fields.VALUE);
    NumericDocValues norms = reader.getNormValues(Fields.TEXT);
    while (keys.nextDoc() != NO_MORE_DOCS && values.nextDoc() != NO_MORE_DOCS) {
      long norm = norms != null && norms.advanceExact(keys.docID()) ? norms.longValue() : 0;
      lines.add(keys.longValue() + " " + norm + " " + values.binaryValue());
    }
  }

  private static void addPostings(LeafReader reader, String field, List<String> lines)
      throws IOException {
    for (TermsEnum terms = Terms.getTerms(reader, field).iterator(); terms.next() != null; ) {
      lines.add(terms.docFreq() + " " + terms.totalTermFreq());
      PostingsEnum docs = terms.postings(null, PostingsEnum.POSITIONS);
      while (docs.nextDoc() != NO_MORE_DOCS) {
        for (int i = 0; i < docs.freq(); i++) {
          lines.add(terms.term() + " " + docs.docID() + " " + docs.nextPosition());
        }
      }
    }
  }

  private static List<String> points(LeafReader reader) throws IOException {
    List<String> points = new ArrayList<>();
    PointValues values = reader.getPointValues(Fields.RANGE);
    if (values != null) {
      values.intersect(
          new PointValues.IntersectVisitor() {
            @Override
            public void visit(int doc) {
              throw new AssertionError();
            }

            @Override
            public void visit(int doc, byte[] point) {
              points.add(doc + " " + new BytesRef(point));
            }

            @Override
            public PointValues.Relation compare(byte[] least, byte[] most) {
              return PointValues.Relation.CELL_CROSSES_QUERY;
            }
          });
    }
    Collections.sort(points);
    return points;
  }
}
