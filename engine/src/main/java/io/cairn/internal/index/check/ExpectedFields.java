package io.cairn.internal.index.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.Vocabulary;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.index.store.RecordReader;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.internal.rdf.text.Stems;
import io.cairn.internal.rdf.text.WholeName;
import io.cairn.internal.rdf.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Works out what {@link Fields} says a document is indexed under. It shares no code with the writer
 * but the cutting of words, so that it finds the writer's mistakes too.
 */
final class ExpectedFields {
  /** The position of a term in a field that has none. */
  static final int NO_POSITION = -1;

  /** Takes each occurrence of a term, and each point. */
  interface Sink {
    void accept(String field, BytesRef term, int position);
  }

  /** A word of the text, and its stem if its language has them. */
  private record Word(int value, int index, BytesRef term, @Nullable BytesRef stem) {}

  /** A term of a field that does not count occurrences. */
  private record Mark(String field, BytesRef term) {}

  private final CheckContext survey;
  private final IndexView view;
  private final Sink sink;
  private final RecordReader records;
  private final Map<String, Optional<Stems>> stemsByTag = new HashMap<>();
  private final Map<Integer, Boolean> naming = new HashMap<>();
  private final byte[] buffer = Words.newBuffer();
  private final List<Word> words = new ArrayList<>();
  private Set<Mark> marks = new HashSet<>();
  private int values;
  private int nameWords;

  ExpectedFields(CheckContext survey, Sink sink) {
    this.survey = survey;
    this.view = survey.view;
    this.sink = sink;
    this.records = new RecordReader(view);
  }

  /** Gives the sink all that a document should have. */
  void derive(DocumentAddress place) {
    marks = new HashSet<>();
    words.clear();
    values = 0;
    nameWords = 0;
    long key = place.key();
    if (key < Keys.RECORDS_END) {
      record(Keys.number(key));
    } else {
      mark(Fields.ID, Fields.idOf(key));
      if (key < Keys.INDIVIDUALS_END) {
        records.read(key).literals().forEach(this::literal);
      } else if (Keys.isBlock(key) && !Keys.holdsObjects(Keys.listOfBlock(key))) {
        blockOfSubjects(place.decode(Block::new));
      } else if (Kind.CONCEPT.has(key) || Kind.RELATION.has(key)) {
        vocabulary(Keys.number(key), Kind.CONCEPT.has(key));
      }
    }
    for (Word word : words) {
      int position = word.value * (words.size() + 1) + word.index;
      sink.accept(Fields.TEXT, word.term, position);
      if (word.stem != null) {
        sink.accept(Fields.TEXT, word.stem, position);
      }
    }
  }

  /** Returns how many words the last document should have in its text. */
  int textWords() {
    return words.size();
  }

  int nameWords() {
    return nameWords;
  }

  /** Returns the languages whose stems were met. */
  List<String> stemmed() {
    return stemsByTag.values().stream().flatMap(Optional::stream).map(Stems::language).toList();
  }

  private void record(int number) {
    IndividualRecord record = records.record(number);
    byte[] term = survey.dictionary.term(number);
    mark(Fields.TERM, Fields.termOf(term));
    for (int list : record.lists()) {
      mark(Keys.holdsObjects(list) ? Fields.OBJ_OF : Fields.SUBJ_OF, Keys.relationOf(list));
    }
    Neighbours types = view.list(Keys.subjects(view.typeRelation())).cursor().neighbours(number);
    for (int i = 0; i < types.size(); i++) {
      mark(Fields.TYPE, types.get(i));
    }
    record.literals().forEach(this::literal);
    if (record.isDescribed(view.typeRelation())) {
      LocalNames.readings(term).forEach(reading -> value(reading, 0, null, true));
    }
  }

  private void literal(Literal literal) {
    mark(Fields.LITERAL, Fields.literalOf(literal.hash(), literal.relation()));
    mark(Fields.SUBJ_OF, literal.relation());
    namedGraph(literal.graph());
    RangePoint point = RangePoint.of(literal.term());
    if (point != null) {
      sink.accept(Fields.RANGE, new BytesRef(point.encode(literal.relation())), NO_POSITION);
    }
    text(
        literal.term(),
        naming.computeIfAbsent(
            literal.relation(), relation -> LocalNames.isNaming(survey.dictionary.term(relation))));
  }

  private void blockOfSubjects(Block block) {
    if (block.isHub()) {
      mark(Fields.GRAPH, Keys.DEFAULT_GRAPH);
    } else {
      Arrays.stream(block.positions()).mapToInt(Positions::graph).forEach(this::namedGraph);
    }
  }

  private void namedGraph(int graph) {
    if (graph != Keys.DEFAULT_GRAPH) {
      mark(Fields.GRAPH, graph);
    }
  }

  private void vocabulary(int number, boolean isConcept) {
    Vocabulary vocabulary = view.vocabulary();
    Node node = survey.dictionary.node(number);
    if (isConcept) {
      vocabulary.superConcepts(node).forEach(other -> mark(Fields.SUB_CON_OF, other));
      vocabulary.subConcepts(node).forEach(other -> mark(Fields.SUPER_CON_OF, other));
    } else {
      vocabulary.superRelations(node).forEach(role -> mark(Fields.SUB_REL_OF, role));
      vocabulary.subRelations(node).forEach(role -> mark(Fields.SUPER_REL_OF, role));
    }
    vocabulary.texts(node).forEach(text -> text(TermCodec.encode(text), false));
    LocalNames.readings(survey.dictionary.term(number))
        .forEach(reading -> value(reading, 0, null, false));
  }

  private void text(byte[] literal, boolean isName) {
    String tag = TermCodec.language(literal);
    Optional<Stems> stems =
        tag.isEmpty()
            ? Optional.empty()
            : stemsByTag.computeIfAbsent(tag, unused -> Optional.ofNullable(Stems.of(tag)));
    value(literal, TermCodec.textStart(literal, 0), stems.orElse(null), isName);
  }

  private void value(byte[] utf8, int from, @Nullable Stems stems, boolean isName) {
    int value = values++;
    int first = words.size();
    Words.split(
        utf8,
        from,
        utf8.length,
        buffer,
        (bytes, length) -> {
          BytesRef term = new BytesRef(Arrays.copyOf(bytes, length));
          BytesRef stem =
              stems == null ? null : new BytesRef(stems.term(new String(bytes, 0, length, UTF_8)));
          words.add(new Word(value, words.size() - first, term, stem));
          if (isName) {
            nameWords++;
            sink.accept(Fields.NAME, term, NO_POSITION);
          }
        });
    if (isName) {
      WholeName.terms(utf8, from)
          .forEach(term -> sink.accept(Fields.NAME, new BytesRef(term), NO_POSITION));
    }
  }

  private void mark(String field, Role role) {
    if (!role.inverted()) {
      mark(field, role.relation());
    }
  }

  private void mark(String field, Node term) {
    mark(field, survey.dictionary.number(term));
  }

  private void mark(String field, int number) {
    mark(field, Fields.numberOf(number));
  }

  private void mark(String field, BytesRef term) {
    if (marks.add(new Mark(field, term))) {
      sink.accept(field, term, NO_POSITION);
    }
  }
}
