package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Lists;
import com.google.common.hash.HashCode;
import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Keys.Kind;
import io.cairn.internal.index.format.ListDirectory;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.NamePage;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.format.ValueColumn;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Plants damage of each kind behind good checksums, and expects the check to tell what it is. */
class CheckTest {
  @TempDir static Path root;
  private static Path sound;

  private interface Plant {
    void in(Vandal index) throws IOException;
  }

  @BeforeAll
  static void writeSample() {
    sound = Sample.write(root.resolve("sound"));
  }

  private static DynamicTest finds(String structure, String problem, Plant plant) {
    return dynamicTest(
        structure + ": " + problem,
        () -> {
          Path folder = Folders.copy(sound, Files.createTempDirectory(root, "planted"));
          try (Vandal index = new Vandal(folder)) {
            plant.in(index);
          }
          Map<String, HashCode> before = Folders.content(folder);
          CheckReport report = Cairn.check(folder);
          assertThat(report.isSound()).isFalse();
          assertThat(report.structures())
              .as("%s: %s in %s", structure, problem, report.problems())
              .filteredOn(found -> found.name().equals(structure))
              .flatMap(CheckReport.Structure::problems)
              .anyMatch(sentence -> sentence.contains(problem));
          assertThat(Folders.content(folder)).isEqualTo(before);
        });
  }

  @Test
  void aSoundIndexHasSomeOfEveryStructureAndNoProblem() {
    CheckReport report = Cairn.check(sound);
    assertThat(report.problems()).isEmpty();
    assertThat(report.structures()).hasSize(17).allMatch(structure -> structure.checked() > 0);
  }

  @TestFactory
  List<DynamicTest> keys() {
    return List.of(
        finds("keys", "is there twice", index -> index.add(near(index), index.value(near(index)))),
        finds("keys", "no known kind", index -> index.add(Long.MAX_VALUE - 1, new byte[1])),
        finds(
            "keys",
            "do not ascend",
            index -> {
              index.add(Kind.HUB_PAGE.key(99), new byte[1]);
              index.add(Kind.HUB_PAGE.key(98), new byte[1]);
            }));
  }

  /** Returns the key of the first block of the subjects of "near", which have one edge each. */
  private static long near(Vandal index) {
    return Keys.block(Keys.subjects(index.number("near")), 0);
  }

  private static Plant inBlock(BiConsumer<int[], long[]> change) {
    return index -> {
      Block block = new Block(index.value(near(index)));
      int[] starts = IntStream.rangeClosed(0, block.byOffset().length).map(block::start).toArray();
      long[] positions = block.positions();
      change.accept(block.byOffset(), positions);
      index.set(near(index), Block.encode(block.byOffset(), starts, positions));
    };
  }

  private static Plant inDirectory(BiConsumer<int[], int[]> change) {
    return index -> {
      long key = Kind.DIRECTORY.key(Keys.subjects(index.number("near")));
      ListDirectory old = ListDirectory.decode(index.value(key));
      int[] lows = IntStream.range(0, old.size()).map(old::low).toArray();
      int[] landmarks = IntStream.range(0, old.size()).map(old::landmark).toArray();
      change.accept(lows, landmarks);
      index.set(key, new ListDirectory(lows, landmarks).encode());
    };
  }

  @TestFactory
  List<DynamicTest> postingLists() {
    byte[] tooMany =
        Block.encode(new int[] {20, 21, 22, 23, 24}, new int[] {0, 1, 2, 3, 4, 5}, new long[5]);
    return List.of(
        finds("directories", "out of order", inDirectory((lows, marks) -> lows[2] = lows[1])),
        finds("directories", "a block twice", inDirectory((lows, marks) -> marks[2] = marks[1])),
        finds("blocks", "outside its range", inDirectory((lows, marks) -> lows[1]++)),
        finds("blocks", "is missing", index -> index.delete(near(index))),
        finds(
            "blocks",
            "in no directory",
            index -> index.add(near(index) + 99, index.value(near(index)))),
        finds(
            "blocks",
            "in no directory",
            index -> index.delete(Kind.DIRECTORY.key(Keys.subjects(index.number("near"))))),
        finds("blocks", "out of its bounds", index -> index.set(near(index), tooMany)),
        finds("blocks", "checksum is wrong", index -> index.set(near(index), new byte[9])),
        finds("blocks", "a member twice", inBlock((members, at) -> members[2] = members[0])),
        finds("blocks", "does not resolve", inBlock((members, at) -> at[0] = Positions.of(999, 0))),
        finds("edges", "town0> is in one direction only", inBlock((members, at) -> at[0] = at[1])),
        finds("edges", "in one direction only", inBlock((members, at) -> at[1] |= 1)));
  }

  private static long hubPage(Vandal index, int page) {
    Block hub = index.view.list(Keys.objects(index.number("in"))).block(0);
    return Kind.HUB_PAGE.key(hub.pages().get(page).serial());
  }

  @TestFactory
  List<DynamicTest> hubs() {
    return List.of(
        finds("blocks", "lacks a page", index -> index.delete(hubPage(index, 1))),
        finds(
            "blocks",
            "not as it is listed",
            index -> index.set(hubPage(index, 0), index.value(hubPage(index, 1)))),
        finds(
            "blocks",
            "pages out of order",
            index -> {
              long key = Keys.block(Keys.objects(index.number("in")), 0);
              Block hub = new Block(index.value(key));
              index.set(key, Block.encodeHub(hub.byOffset(), Lists.reverse(hub.pages())));
            }),
        finds(
            "hub pages",
            "belongs to no hub",
            index -> index.add(Kind.HUB_PAGE.key(0), index.value(hubPage(index, 0)))),
        finds("hub pages", "never given out", index -> index.setInCommit("LAST_HUB_PAGE", "1")));
  }

  private static List<Literal> literals(ValueColumn column) {
    return new ArrayList<>(
        IntStream.range(0, column.size()).mapToObj(i -> column.literal(0, i, 0)).toList());
  }

  /** Changes the first block of the labels, which are those of town0, town1 and town10. */
  private static Plant inLabels(Consumer<List<Literal>> change) {
    return index -> {
      long key = Keys.block(Keys.values(new Dictionary(index.view).number(RDFS.Nodes.label)), 0);
      Block block = new Block(index.value(key));
      int[] starts = IntStream.rangeClosed(0, block.byOffset().length).map(block::start).toArray();
      List<Literal> labels = literals(block.values());
      change.accept(labels);
      index.set(key, Block.encode(block.byOffset(), starts, labels));
    };
  }

  private static Plant inCodes(Consumer<List<Literal>> change) {
    return index -> {
      Block hub = index.view.list(Keys.values(index.number("code"))).block(0);
      long key = Kind.HUB_PAGE.key(hub.pages().get(1).serial());
      List<Literal> codes = literals(ValueColumn.decodePage(index.value(key)));
      change.accept(codes);
      index.set(key, ValueColumn.encodePage(codes));
    };
  }

  @TestFactory
  List<DynamicTest> columns() {
    Literal link = new Literal(0, 0, TermCodec.encode(iri("town2")));
    Literal heavy = new Literal(0, 0, TermCodec.encode(createLiteralLang("a".repeat(2000), "en")));
    return List.of(
        finds("blocks", "not a literal", inLabels(labels -> labels.set(0, link))),
        finds("blocks", "out of its bounds", inLabels(labels -> labels.set(0, heavy))),
        finds("blocks", "more or fewer values", inLabels(labels -> labels.add(labels.get(0)))),
        finds(
            "graphs",
            "is wrong or missing",
            inLabels(labels -> labels.set(1, new Literal(0, 7, labels.get(1).term())))),
        finds("blocks", "values out of order", inCodes(codes -> Collections.swap(codes, 1, 2))),
        finds("blocks", "not as it is listed", inCodes(codes -> codes.set(1, heavy))),
        finds(
            "blocks",
            "of the wrong kind",
            index ->
                index.set(
                    near(index), index.value(Keys.block(Keys.values(index.number("size")), 0)))),
        finds(
            "blocks",
            "block 0 of the values of",
            index -> index.delete(Keys.block(Keys.values(index.number("size")), 0))));
  }

  private static Plant inRecord(String name, Function<IndividualRecord, byte[]> change) {
    return index -> {
      long key = Keys.record(index.number(name));
      index.set(key, change.apply(IndividualRecord.decode(index.value(key))));
    };
  }

  private static byte[] record(
      int[] lists, int[] attributes, List<IndividualRecord.PageRef> pages) {
    return new IndividualRecord(lists, attributes, pages).encode();
  }

  private static long literalPage(Vandal index, int part) {
    return Keys.literalPage(index.number("France"), part);
  }

  private static Plant inNames(String name, Node term) {
    return index -> {
      int number = index.number(name);
      byte[][] terms = NamePage.decode(index.value(NamePage.keyOf(number)));
      terms[NamePage.slotOf(number)] = term == null ? NamePage.UNUSED : TermCodec.encode(term);
      index.set(NamePage.keyOf(number), NamePage.encode(terms));
    };
  }

  @TestFactory
  List<DynamicTest> individuals() {
    return List.of(
        finds(
            "records",
            "town1> disagrees with the posting lists",
            inRecord("town1", old -> record(new int[0], old.attributes(), old.pages()))),
        finds(
            "records",
            "town1> disagrees with the posting lists",
            index -> index.delete(index.number("town1"))),
        finds(
            "records",
            "was not reclaimed",
            inRecord("town1", old -> IndividualRecord.EMPTY.encode())),
        finds(
            "records",
            "town1> disagrees with the posting lists",
            inRecord("town1", old -> record(old.lists(), new int[0], old.pages()))),
        finds("records", "cannot be read", inRecord("town1", old -> new byte[] {4, 100})),
        finds("records", "never given out", index -> index.setInCommit("LAST_NUMBER", "20")),
        finds("records", "lacks a page", index -> index.delete(literalPage(index, 1))),
        finds(
            "records",
            "not as it is listed",
            index -> index.set(literalPage(index, 1), index.value(literalPage(index, 2)))),
        finds(
            "records",
            "pages out of order",
            inRecord(
                "France",
                old -> record(old.lists(), old.attributes(), Lists.reverse(old.pages())))),
        finds(
            "records",
            "beyond its last page",
            inRecord(
                "France", old -> record(old.lists(), old.attributes(), old.pages().subList(0, 1)))),
        finds(
            "records",
            "more literals in one document",
            inRecord("France", old -> record(old.lists(), old.attributes(), List.of()))),
        finds(
            "literal pages",
            "not listed in the record",
            index -> index.add(literalPage(index, 9), index.value(literalPage(index, 1)))),
        finds("records", "has no term", inNames("town1", null)),
        finds("records", "not what its term finds", inNames("town1", iri("town2"))),
        finds(
            "names", "town1>, which has no record", index -> index.delete(index.number("town1"))));
  }

  private static Plant inCardinalities(Kind kind, String name, Cardinalities change) {
    return index -> {
      long key = kind.key(index.number(name));
      index.set(key, Cardinalities.decode(index.value(key)).plus(change).encode());
    };
  }

  private static Plant without(Kind kind, String name) {
    return index -> index.delete(kind.key(index.number(name)));
  }

  private static Plant needless(Kind kind) {
    return index -> index.add(kind.key(index.number("town1")), Cardinalities.ZERO.encode());
  }

  @TestFactory
  List<DynamicTest> vocabulary() {
    return List.of(
        finds(
            "relations",
            "should have",
            inCardinalities(Kind.RELATION, "in", new Cardinalities(1, 0, 0, 0, 0))),
        finds(
            "relations",
            "should have",
            inCardinalities(Kind.RELATION, "in", new Cardinalities(0, 1, 0, 0, 0))),
        finds(
            "relations",
            "should have",
            inCardinalities(Kind.RELATION, "in", new Cardinalities(0, 0, 1, 0, 0))),
        finds(
            "relations",
            "should have",
            inCardinalities(Kind.RELATION, "in", new Cardinalities(0, 0, 0, 1, 0))),
        finds("relations", "newer than the commit", index -> index.setInCommit("VERSION", "1")),
        finds("relations", "within> has no document", without(Kind.RELATION, "within")),
        finds("relations", "not reclaimed", needless(Kind.RELATION)),
        finds("concepts", "Town> has no document", without(Kind.CONCEPT, "Town")),
        finds("concepts", "not reclaimed", needless(Kind.CONCEPT)),
        finds(
            "graphs",
            "graph1> is wrong",
            inCardinalities(Kind.GRAPH, "graph1", new Cardinalities(1, -1, 0, 0, 0))),
        finds("graphs", "graph1> is wrong or missing", without(Kind.GRAPH, "graph1")),
        finds("graphs", "not reclaimed", needless(Kind.GRAPH)),
        finds("ontology", "disagrees", index -> index.delete(Kind.ONTOLOGY.key(0))),
        finds("ontology", "cannot be read", index -> index.set(Kind.ONTOLOGY.key(0), new byte[9])));
  }

  @TestFactory
  Stream<DynamicTest> lostFields() {
    return Stream.of(
            Fields.ID,
            Fields.TERM,
            Fields.TYPE,
            Fields.SUBJ_OF,
            Fields.OBJ_OF,
            Fields.TEXT,
            Fields.NAME,
            Fields.LITERAL,
            Fields.RANGE,
            Fields.GRAPH,
            Fields.SUB_CON_OF,
            Fields.SUPER_CON_OF,
            Fields.SUB_REL_OF,
            Fields.SUPER_REL_OF)
        .map(field -> finds("fields", field, index -> index.drop(field)));
  }

  private static Plant relabelled(String label) {
    byte[] term = TermCodec.encode(createLiteralLang(label, "en"));
    return inLabels(labels -> labels.set(1, new Literal(0, 0, term)));
  }

  @TestFactory
  List<DynamicTest> textThatDrifted() {
    return List.of(
        finds(
            "fields",
            "town1> is indexed wrongly in the field literal or name or text",
            relabelled("mills Old 1")),
        finds("fields", "town1> has a wrong length", relabelled("Old mills")),
        finds("fields", "the language en", index -> index.setInCommit("stemmed", "")));
  }

  @TestFactory
  Stream<DynamicTest> counters() {
    return Stream.of(
            "STATEMENTS",
            "NAMED_STATEMENTS",
            "GRAPHS",
            "INDIVIDUALS",
            "BLOCKS",
            "TEXT_WORDS",
            "NAME_WORDS")
        .map(name -> finds("counters", name + " is 1,", index -> index.setInCommit(name, "1")));
  }
}
