package io.cairn.internal.index.check;

import com.google.common.base.Ascii;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.DocumentAddress;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.rdf.input.NQuadsWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.roaringbitmap.RoaringBitmap;

/** What the steps of a check share: the view, and what they have counted in it so far. */
final class CheckContext {
  private static final int LONGEST_NAME = 200;

  /** What a relation's tally should say. */
  static final class Counts {
    long edges;
    long literals;
    long subjects;
    long objects;
  }

  final IndexView view;
  final Dictionary dictionary;

  /** Who is in which posting list: by the blocks, against the records. */
  final MultisetChecksum memberships;

  /** The statements of each named graph: as they are met, against the tallies. */
  final MultisetChecksum graphs;

  final Map<Integer, Counts> relations = new TreeMap<>();

  /** The objects of {@code rdf:type}. */
  final RoaringBitmap concepts = new RoaringBitmap();

  private final Map<Counter, Long> counters = new EnumMap<>(Counter.class);
  private final List<Findings> findings = new ArrayList<>();

  CheckContext(IndexView view) {
    this.view = view;
    this.dictionary = new Dictionary(view);
    this.memberships = new MultisetChecksum(view.numberLimit());
    this.graphs = new MultisetChecksum(view.numberLimit());
  }

  /** Adds a structure to the report. */
  Findings findings(String name) {
    Findings added = new Findings(name);
    findings.add(added);
    return added;
  }

  List<Findings> findings() {
    return findings;
  }

  Counts relation(int relation) {
    return relations.computeIfAbsent(relation, unused -> new Counts());
  }

  void count(Counter counter, long more) {
    counters.merge(counter, more, Long::sum);
  }

  long counted(Counter counter) {
    return counters.getOrDefault(counter, 0L);
  }

  /** Counts a statement in the index and in its graph. */
  void statement(int graph, boolean literal) {
    count(Counter.STATEMENTS, 1);
    if (graph != Keys.DEFAULT_GRAPH) {
      Violation.require(isNumber(graph), "names a graph whose number was never given out");
      count(Counter.NAMED_STATEMENTS, 1);
      graphs.enter(graph, literal ? 1 : 0, 1);
    }
  }

  boolean isNumber(int number) {
    return number > 0 && number < view.numberLimit();
  }

  /** Returns the term of a number as a user knows it, or the number if the term is lost. */
  String name(int number) {
    try {
      return Ascii.truncate(NQuadsWriter.format(dictionary.node(number)), LONGEST_NAME, "...");
    } catch (RuntimeException e) {
      return "number " + number;
    }
  }

  String nameOfList(int list) {
    String side = Keys.holdsObjects(list) ? "the objects of " : "the subjects of ";
    return (Keys.holdsValues(list) ? "the values of " : side) + name(Keys.relationOf(list));
  }

  /** Returns words for the document with a key. */
  String document(long key) {
    int id = Keys.number(key);
    if (key < Keys.INDIVIDUALS_END) {
      return (key < Keys.RECORDS_END ? "the record of " : "a page of the literals of ") + name(id);
    }
    if (Keys.isBlock(key)) {
      return "block " + Keys.landmarkOfBlock(key) + " of " + nameOfList(Keys.listOfBlock(key));
    }
    for (Kind kind : Kind.values()) {
      if (kind.has(key)) {
        return switch (kind) {
          case HUB_PAGE -> "hub page " + id;
          case NAMES -> "page " + id + " of the names";
          case DIRECTORY -> "the directory of " + nameOfList((int) key);
          case RELATION -> "the relation " + name(id);
          case CONCEPT -> "the concept " + name(id);
          case GRAPH -> "the graph " + name(id);
          case ONTOLOGY -> "the ontology";
        };
      }
    }
    return "the document with the key " + Long.toHexString(key);
  }

  /** Checks each document with a key in [from, to). */
  void examineAll(Findings found, long from, long to, Consumer<DocumentAddress> check) {
    view.forEach(
        from, to, place -> found.examine(() -> document(place.key()), () -> check.accept(place)));
  }

  void examineAll(Findings found, Kind kind, Consumer<DocumentAddress> check) {
    examineAll(found, kind.first(), kind.end(), check);
  }
}
