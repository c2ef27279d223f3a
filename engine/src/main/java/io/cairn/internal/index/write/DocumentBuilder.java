package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.segment.Tokens;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.internal.rdf.text.TextAnalyzer;
import io.cairn.internal.rdf.text.WholeName;
import java.util.HashSet;
import java.util.Set;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.util.BytesRef;

/** Puts one document after another into a buffer, with the {@link Fields}. */
final class DocumentBuilder {
  final Tokens type;
  final Tokens subjOf;
  final Tokens objOf;
  final Tokens graph;
  final Tokens subConOf;
  final Tokens superConOf;
  final Tokens subRelOf;
  final Tokens superRelOf;
  private final Tokens id;
  private final Tokens term;
  private final Tokens text;
  private final Tokens name;
  private final Tokens literals;

  private final SegmentBuffer buffer;
  private final TextAnalyzer analyzer;
  private final Set<String> tagsNoted = new HashSet<>();
  private final Set<String> stemmed;
  private final TextAnalyzer.Sink toText = new WordSink(false);
  private final TextAnalyzer.Sink toNames = new WordSink(true);
  private long key;
  private byte[] value = {};

  /** Makes a builder that notes in {@code stemmed} each language whose text it writes. */
  DocumentBuilder(SegmentBuffer buffer, TextAnalyzer analyzer, Set<String> stemmed) {
    this.analyzer = analyzer;
    this.buffer = buffer;
    this.stemmed = stemmed;
    type = buffer.field(Fields.TYPE, IndexOptions.DOCS);
    subjOf = buffer.field(Fields.SUBJ_OF, IndexOptions.DOCS);
    objOf = buffer.field(Fields.OBJ_OF, IndexOptions.DOCS);
    graph = buffer.field(Fields.GRAPH, IndexOptions.DOCS);
    subConOf = buffer.field(Fields.SUB_CON_OF, IndexOptions.DOCS);
    superConOf = buffer.field(Fields.SUPER_CON_OF, IndexOptions.DOCS);
    subRelOf = buffer.field(Fields.SUB_REL_OF, IndexOptions.DOCS);
    superRelOf = buffer.field(Fields.SUPER_REL_OF, IndexOptions.DOCS);
    id = buffer.field(Fields.ID, IndexOptions.DOCS);
    term = buffer.field(Fields.TERM, IndexOptions.DOCS);
    text = buffer.field(Fields.TEXT, IndexOptions.DOCS_AND_FREQS_AND_POSITIONS);
    name = buffer.field(Fields.NAME, IndexOptions.DOCS_AND_FREQS);
    literals = buffer.field(Fields.LITERAL, IndexOptions.DOCS);
  }

  /** Starts a document that is not a record. */
  void start(long documentKey, byte[] bytes) {
    key = documentKey;
    value = bytes;
    id.add(Fields.idOf(documentKey).bytes, Long.BYTES);
  }

  void startRecord(int number, byte[] encodedTerm, byte[] record) {
    key = Keys.record(number);
    value = record;
    BytesRef identity = Fields.termOf(encodedTerm);
    term.add(identity.bytes, identity.length);
  }

  /** Indexes the next literal of a record. */
  void addLiteral(Literal literal, boolean isName) {
    BytesRef exact = Fields.literalOf(literal.hash(), literal.relation());
    literals.add(exact.bytes, exact.length);

    if (literal.graph() != Keys.DEFAULT_GRAPH) {
      graph.addNumber(literal.graph());
    }
    RangePoint point = RangePoint.of(literal.term());
    if (point != null) {
      buffer.addPoint(point.encode(literal.relation()));
    }
    addText(literal.term(), isName);
  }

  /** Indexes the words of an encoded literal, as the next value. */
  void addText(byte[] literal, boolean isName) {
    addValue(literal, TermCodec.textStart(literal, 0), TermCodec.language(literal), isName);
  }

  /** Indexes the local name of an encoded term, as the last values. */
  void addLocalName(byte[] encodedTerm, boolean isName) {
    for (byte[] reading : LocalNames.readings(encodedTerm)) {
      addValue(reading, 0, "", isName);
    }
  }

  /**
   * Adds the lengths of a record's pages to its own. The record has no literals, and no text yet.
   */
  void addPages(long textLength, long nameLength) {
    text.lengthen(textLength);
    name.lengthen(nameLength);
    text.nextPosition();
    text.add(Fields.PAGED.bytes, Fields.PAGED.length);
    text.endValue();
    name.add(Fields.PAGED.bytes, Fields.PAGED.length);
  }

  private void addValue(byte[] utf8, int from, String tag, boolean isName) {
    analyzer.analyze(utf8, from, tag, isName ? toNames : toText);
    text.endValue();
    if (isName) {
      WholeName.terms(utf8, from, whole -> name.add(whole.bytes, whole.length));
    }
    if (tagsNoted.add(tag)) {
      stemmed.add(TextAnalyzer.languageOf(tag));
    }
  }

  private final class WordSink implements TextAnalyzer.Sink {
    private final boolean isName;

    WordSink(boolean isName) {
      this.isName = isName;
    }

    @Override
    public void nextPosition(boolean isStopWord) {
      text.nextPosition();
      (isName ? name : text).lengthen(isStopWord ? 0 : 1);
    }

    @Override
    public void term(BytesRef word, int start, int end) {
      text.add(word.bytes, word.length);
      if (isName) {
        name.add(word.bytes, word.length);
      }
    }
  }

  long textLength() {
    return text.length();
  }

  long nameLength() {
    return name.length();
  }

  /** Ends the document. */
  void finish() {
    buffer.endDocument(key, value);
  }
}
