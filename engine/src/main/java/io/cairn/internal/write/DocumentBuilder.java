package io.cairn.internal.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.format.Fields;
import io.cairn.internal.format.Keys;
import io.cairn.internal.format.Literal;
import io.cairn.internal.format.RangePoint;
import io.cairn.internal.term.TermCodec;
import io.cairn.internal.text.LocalNames;
import io.cairn.internal.text.Stems;
import io.cairn.internal.text.WholeName;
import io.cairn.internal.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.BinaryPoint;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Builds one document after another, with the {@link Fields}, reusing its memory. */
final class DocumentBuilder {
  private final NumericDocValuesField key = new NumericDocValuesField(Fields.KEY, 0);
  private final BinaryDocValuesField value = new BinaryDocValuesField(Fields.VALUE, new BytesRef());

  private final List<Tokens> streams = new ArrayList<>();
  private final Tokens text = stream(Fields.TEXT, IndexOptions.DOCS_AND_FREQS_AND_POSITIONS);
  private final Tokens name = stream(Fields.NAME, IndexOptions.DOCS_AND_FREQS);
  private final Tokens literals = stream(Fields.LITERAL, IndexOptions.DOCS);
  final Tokens type = stream(Fields.TYPE, IndexOptions.DOCS);
  final Tokens subjOf = stream(Fields.SUBJ_OF, IndexOptions.DOCS);
  final Tokens objOf = stream(Fields.OBJ_OF, IndexOptions.DOCS);
  final Tokens graph = stream(Fields.GRAPH, IndexOptions.DOCS);
  final Tokens subConOf = stream(Fields.SUB_CON_OF, IndexOptions.DOCS);
  final Tokens superConOf = stream(Fields.SUPER_CON_OF, IndexOptions.DOCS);
  final Tokens subRelOf = stream(Fields.SUB_REL_OF, IndexOptions.DOCS);
  final Tokens superRelOf = stream(Fields.SUPER_REL_OF, IndexOptions.DOCS);

  private final List<IndexableField> fields = new ArrayList<>();
  private final Map<String, Optional<Stems>> stemsByTag = new HashMap<>();
  private final Set<String> stemmed;
  private final byte[] wordBuffer = Words.newBuffer();
  private final Words.Sink wordSink = this::addWord;
  private final WholeName wholeName = new WholeName();
  private @Nullable Stems stems;
  private boolean naming;

  /** Makes a builder that notes in {@code stemmed} each language whose stems it writes. */
  DocumentBuilder(Set<String> stemmed) {
    this.stemmed = stemmed;
  }

  private Tokens stream(String field, IndexOptions options) {
    Tokens tokens = new Tokens(field, options);
    streams.add(tokens);
    return tokens;
  }

  /** Starts a document that is not a record. */
  void start(long documentKey, byte[] bytes) {
    start(documentKey, bytes, new StringField(Fields.ID, Fields.idOf(documentKey), Field.Store.NO));
  }

  void startRecord(int number, byte[] encodedTerm, byte[] record) {
    start(
        Keys.record(number),
        record,
        new StringField(Fields.TERM, Fields.termOf(encodedTerm), Field.Store.NO));
  }

  private void start(long documentKey, byte[] bytes, Field identity) {
    key.setLongValue(documentKey);
    value.setBytesValue(bytes);
    fields.clear();
    fields.add(key);
    fields.add(value);
    fields.add(identity);
    for (Tokens tokens : streams) {
      tokens.clear();
    }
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
      fields.add(new BinaryPoint(Fields.RANGE, point.encode(literal.relation())));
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
      name.addStem(wholeName.term());
    }
  }

  private void addWord(byte[] word, int length) {
    text.add(word, length);
    if (stems != null) {
      text.addStem(stems.term(new String(word, 0, length, UTF_8)));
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

  /** Returns the document, which is valid until the next one is started. */
  List<IndexableField> finish() {
    for (Tokens tokens : streams) {
      if (tokens.words() > 0) {
        fields.add(tokens.field());
      }
    }
    return fields;
  }
}
