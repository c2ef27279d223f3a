package io.cairn.internal.index.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.index.segment.SegmentBuffer;
import io.cairn.internal.index.segment.Tokens;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.internal.rdf.text.Stems;
import io.cairn.internal.rdf.text.WholeName;
import io.cairn.internal.rdf.text.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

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
  private final Map<String, Optional<Stems>> stemsByTag = new HashMap<>();
  private final Set<String> stemmed;
  private final byte[] wordBuffer = Words.newBuffer();
  private final Words.Sink wordSink = this::addWord;
  private final WholeName wholeName = new WholeName();
  private @Nullable Stems stems;
  private boolean naming;
  private long key;
  private byte[] value = {};

  /** Makes a builder that notes in {@code stemmed} each language whose stems it writes. */
  DocumentBuilder(SegmentBuffer buffer, Set<String> stemmed) {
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
    subjOf.addNumber(literal.relation());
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
    String tag = TermCodec.language(literal);
    stems = tag.isEmpty() ? null : stemsByTag.computeIfAbsent(tag, this::stemsOf).orElse(null);
    addValue(literal, TermCodec.textStart(literal, 0), isName);
  }

  /** Indexes the local name of an encoded term, as the last values. */
  void addLocalName(byte[] encodedTerm, boolean isName) {
    stems = null;
    for (byte[] reading : LocalNames.readings(encodedTerm)) {
      addValue(reading, 0, isName);
    }
  }

  private Optional<Stems> stemsOf(String tag) {
    Optional<Stems> found = Optional.ofNullable(Stems.of(tag));
    found.ifPresent(language -> stemmed.add(language.language()));
    return found;
  }

  private void addValue(byte[] utf8, int from, boolean isName) {
    naming = isName;
    int qualifier = isName ? WholeName.qualifierStart(utf8, from) : utf8.length;
    wholeName.clear();
    addWords(utf8, from, qualifier);
    if (qualifier < utf8.length) {
      addWords(utf8, qualifier, utf8.length);
    }
    text.endValue();
  }

  private void addWords(byte[] utf8, int from, int to) {
    Words.split(utf8, from, to, wordBuffer, wordSink);
    if (!wholeName.isEmpty()) {
      byte[] whole = wholeName.term();
      name.addStem(whole, whole.length);
    }
  }

  private void addWord(byte[] word, int length) {
    text.add(word, length);
    if (stems != null) {
      byte[] stem = stems.term(new String(word, 0, length, UTF_8));
      text.addStem(stem, stem.length);
    }
    if (naming) {
      name.add(word, length);
      wholeName.add(word, length);
    }
  }

  int textWords() {
    return text.words();
  }

  int nameWords() {
    return name.words();
  }

  /** Ends the document. */
  void finish() {
    buffer.endDocument(key, value);
  }
}
