package io.cairn.internal.index.check;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.Norms;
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
import io.cairn.internal.rdf.text.TextAnalyzer;
import io.cairn.internal.rdf.text.WholeName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;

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

  /** A term of the text, at a word of a value. */
  private record Word(int value, int index, BytesRef term) {}

  /** A term of a field that does not count occurrences. */
  private record Mark(String field, BytesRef term) {}

  private final CheckContext survey;
  private final IndexView view;
  private final Sink sink;
  private final RecordReader records;
  private final TextAnalyzer analyzer = new TextAnalyzer();
  private final Map<Integer, Boolean> naming = new HashMap<>();

  private final List<Word> words = new ArrayList<>();
  private Set<Mark> marks = new HashSet<>();
  private int values;
  private int longestValue;
  private long textLength;
  private long nameLength;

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
    longestValue = 0;
    textLength = 0;
    nameLength = 0;
    long key = place.key();
    if (key < Keys.RECORDS_END) {
      record(Keys.number(key));
    } else {
      mark(Fields.ID, Fields.idOf(key));
      if (key < Keys.INDIVIDUALS_END) {
        records.indexedBy(key).forEach(this::literal);
      } else if (Keys.isBlock(key) && holdsSubjects(Keys.listOfBlock(key))) {
        blockOfSubjects(place.decode(Block::new));
      } else if (Kind.CONCEPT.has(key) || Kind.RELATION.has(key)) {
        vocabulary(Keys.number(key), Kind.CONCEPT.has(key));
      }
    }
    for (Word word : words) {
      sink.accept(Fields.TEXT, word.term, word.value << Norms.shiftFor(longestValue) | word.index);
    }
  }

  /** Returns the length that the last document should have in its text. */
  long textLength() {
    return textLength;
  }

  long nameLength() {
    return nameLength;
  }

  /** Returns the languages that were met. */
  Set<String> stemmed() {
    return analyzer.languages();
  }

  private static boolean holdsSubjects(int list) {
    return list == Keys.subjects(Keys.relationOf(list));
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
    records.forEachLiteralRelation(number, relation -> mark(Fields.SUBJ_OF, Keys.values(relation)));
    records.indexedBy(Keys.record(number)).forEach(this::literal);
    if (record.isPaged()) {
      words.add(new Word(values++, 0, Fields.PAGED));
      sink.accept(Fields.NAME, Fields.PAGED, NO_POSITION);
      for (Literal literal : records.literals(number, Keys.ABSENT)) {
        analyzer.literal(literal.term(), new Lengths(isName(literal)));
      }
    }
    if (record.isDescribed(view.typeRelation())) {
      LocalNames.readings(term).forEach(reading -> value(reading, 0, "", true));
    }
  }

  private void literal(Literal literal) {
    mark(Fields.LITERAL, Fields.literalOf(literal.hash(), literal.relation()));

    namedGraph(literal.graph());
    RangePoint point = RangePoint.of(literal.term());
    if (point != null) {
      sink.accept(Fields.RANGE, new BytesRef(point.encode(literal.relation())), NO_POSITION);
    }
    text(literal.term(), isName(literal));
  }

  private boolean isName(Literal literal) {
    return naming.computeIfAbsent(
        literal.relation(),
        relation -> view.manifest().ranking().isName(survey.dictionary.term(relation)));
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
        .forEach(reading -> value(reading, 0, "", false));
  }

  private void text(byte[] literal, boolean isName) {
    value(literal, TermCodec.textStart(literal, 0), TermCodec.language(literal), isName);
  }

  private void value(byte[] utf8, int from, String tag, boolean isName) {
    int value = values++;
    Lengths counted =
        new Lengths(isName) {
          @Override
          public void term(BytesRef term, int start, int end) {
            words.add(new Word(value, positions - 1, BytesRef.deepCopyOf(term)));
            if (isName) {
              sink.accept(Fields.NAME, term, NO_POSITION);
            }
          }
        };
    analyzer.analyze(utf8, from, tag, counted);
    longestValue = Math.max(longestValue, counted.positions);
    if (isName) {
      WholeName.terms(utf8, from, term -> sink.accept(Fields.NAME, term, NO_POSITION));
    }
  }

  /** Counts the words of one value. */
  private class Lengths implements TextAnalyzer.Sink {
    private final boolean ofName;
    int positions;

    Lengths(boolean ofName) {
      this.ofName = ofName;
    }

    @Override
    public void nextPosition(boolean isStopWord) {
      positions++;
      nameLength += ofName && !isStopWord ? 1 : 0;
      textLength += !ofName && !isStopWord ? 1 : 0;
    }

    @Override
    public void term(BytesRef term, int start, int end) {}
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
