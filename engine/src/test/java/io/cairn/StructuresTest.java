package io.cairn;

import static io.cairn.RandomRdf.iri;
import static io.cairn.Sample.inDefault;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.apache.jena.graph.NodeFactory.createBlankNode;
import static org.apache.jena.graph.NodeFactory.createLiteralDT;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.apache.jena.graph.NodeFactory.createTripleTerm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.primitives.Bytes;
import io.cairn.internal.index.format.IndividualRecord;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.rdf.input.NQuadsWriter;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.IsoMatcher;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The structures that small random data does not reach, and what a change to them costs. */
class StructuresTest {
  private static final Node HUB = iri("hub");
  private static final Node P = iri("p");

  @TempDir Path folder;

  private final Random random = new Random(1);

  private static List<Quad> many(int count, IntFunction<Quad> statement) {
    return IntStream.range(0, count).mapToObj(statement).toList();
  }

  private List<Quad> share(Collection<Quad> statements, double share) {
    return statements.stream().filter(statement -> random.nextDouble() < share).toList();
  }

  private Node anyGraph() {
    return random.nextBoolean() ? Quad.defaultGraphIRI : iri("g" + random.nextInt(2));
  }

  /** Takes an index up and down through parts of some statements, and at last to nothing. */
  private void growAndShrink(int blockSize, List<Quad> all, Consumer<Model> atEachStep) {
    try (Model model = new Model(folder, blockSize)) {
      for (double level : new double[] {0.02, 0.3, 1, 0.9, 0.5, 0.6, 0.1, 0.01, 0.8}) {
        List<Quad> wanted = share(all, level);
        model.commit(all, wanted);
        atEachStep.accept(model);
      }
      model.remove(all);
      try (IndexView view = model.cairn.store().acquire()) {
        view.forEach(0, Long.MAX_VALUE, place -> fail("there is still a document " + place.key()));
      }
    }
    assertThat(Folders.committed(folder)).singleElement().asString().startsWith("segments_");
  }

  @Test
  void hubsGrowAndShrinkInBothDirections() {
    List<Quad> edges =
        many(
            600,
            i ->
                i % 2 == 0
                    ? Quad.create(anyGraph(), HUB, P, iri("n" + i / 3))
                    : Quad.create(
                        anyGraph(), iri("n" + i / 3), i % 3 == 0 ? RDF.Nodes.type : P, HUB));
    Set<Boolean> paged = new HashSet<>();
    growAndShrink(4, edges, model -> paged.add(model.cairn.statistics().hubPages() > 0));
    assertThat(paged).containsExactlyInAnyOrder(true, false);
  }

  @Test
  void literalsMoveToPagesByCountAndByBytes() {
    List<Quad> literals =
        many(
            900,
            i -> {
              String text = "w" + i + (i % 30 == 0 ? " long".repeat(10 * i) : "");
              Node subject = i % 60 == 0 ? iri("fewButLong") : HUB;
              return Quad.create(anyGraph(), subject, iri("p" + i % 3), createLiteralString(text));
            });
    growAndShrink(
        4,
        literals,
        model -> {
          try (Snapshot snapshot = model.cairn.snapshot()) {
            for (Quad sample : share(literals, 0.05)) {
              String word = sample.getObject().getLiteralLexicalForm().split(" ", 2)[0];
              assertThat(snapshot.withUnion(true).count(Concept.matching(word)))
                  .isEqualTo(model.expected.contains(sample) ? 1 : 0);
            }
          }
        });
  }

  @Test
  void literalsWhoseHashesCollideStayApart() {
    long[] hashed = new long[700_000];
    for (int i = 0; i < hashed.length; i++) {
      byte[] term = Bytes.concat(new byte[] {TermCodec.STRING}, ("v" + i).getBytes(UTF_8));
      hashed[i] = ((long) new Literal(0, 0, term).hash() << 32) | i;
    }
    Arrays.sort(hashed);
    List<Quad> colliding = new ArrayList<>();
    for (int i = 1; i < hashed.length; i++) {
      if (hashed[i] >>> 32 == hashed[i - 1] >>> 32) {
        colliding.add(inDefault(HUB, P, createLiteralString("v" + (int) hashed[i - 1])));
        colliding.add(inDefault(HUB, P, createLiteralString("v" + (int) hashed[i])));
      }
    }
    assertThat(colliding).hasSizeGreaterThan(IndividualRecord.MAX_LITERALS);
    growAndShrink(
        4,
        colliding,
        model -> {
          try (Snapshot snapshot = model.cairn.snapshot()) {
            for (Quad statement : colliding) {
              long there = model.expected.contains(statement) ? 1 : 0;
              Node value = statement.getObject();
              assertThat(snapshot.count(Concept.having(P, value))).isEqualTo(there);
              assertThat(snapshot.count(Node.ANY, Node.ANY, Node.ANY, value)).isEqualTo(there);
            }
          }
        });
  }

  @Test
  void oddTermsComeBackExactlyAlsoThroughADump(@TempDir Path second) throws IOException {
    String longName = "x".repeat(40_000);
    Node triple = createTripleTerm(createBlankNode("b"), P, createLiteralLang("in", "fr"));
    List<Node> objects =
        List.of(
            createLiteralDT("01", XSDDatatype.XSDinteger),
            createLiteralDT("1", XSDDatatype.XSDinteger),
            createLiteralDT("+1.0E0", XSDDatatype.XSDdouble),
            createLiteralDT("not a date", XSDDatatype.XSDdate),
            createLiteralDT("1", new BaseDatatype("http://example.org/" + longName)),
            createLiteralString(""),
            createLiteralString("\0\t\r\n\"\\ \uFEFF\uD83D\uDE00 e\u0301 \u00e9"),
            createLiteralString("word ".repeat(20_000)),
            createLiteralString("y".repeat(100_000)),
            createLiteralLang("", "en-GB"),
            NodeFactory.createLiteralDirLang("text", "ar", "rtl"),
            iri(longName + "1"),
            iri(longName + "2"),
            createBlankNode("b"),
            createBlankNode("a label, with: oddities."),
            triple,
            createTripleTerm(HUB, P, triple));
    List<Quad> statements = new ArrayList<>(Sample.statements());
    objects.forEach(object -> statements.add(inDefault(HUB, P, object)));
    statements.add(Quad.create(iri(longName + "1"), iri(longName + "2"), iri(longName), HUB));
    statements.add(Quad.create(createBlankNode("b"), createBlankNode("b"), P, HUB));
    ByteArrayOutputStream dump = new ByteArrayOutputStream();
    try (Model model = new Model(folder, 4)) {
      model.add(statements);
      try (Snapshot snapshot = model.cairn.snapshot()) {
        NQuadsWriter writer = new NQuadsWriter(dump);
        for (Quad statement : snapshot.statements().toList()) {
          writer.write(statement);
        }
        writer.flush();
        objects.forEach(o -> assertThat(snapshot.count(Node.ANY, HUB, P, o)).isEqualTo(1));
      }
      model.remove(share(statements, 0.5));
      model.remove(statements);
    }
    try (Cairn loaded = Cairn.open(second)) {
      try (Transaction transaction = loaded.begin()) {
        transaction.add(
            Source.of(new ByteArrayInputStream(dump.toByteArray()), "dump.nq").strict(true));
        transaction.commit();
      }
      try (Snapshot snapshot = loaded.snapshot()) {
        // Loading gives a file's blank nodes labels of their own.
        DatasetGraph found = Oracle.dataset(snapshot.statements().collect(toSet()), false);
        assertThat(IsoMatcher.isomorphic(found, Oracle.dataset(Set.copyOf(statements), false)))
            .isTrue();
      }
    }
  }

  @Test
  void aBatchWritesEachDocumentOnce() {
    try (Model model = new Model(folder, 8)) {
      IntFunction<Quad> scattered =
          i -> inDefault(iri("n" + random.nextInt(900)), P, iri("n" + random.nextInt(1 + i % 900)));
      assertThat(model.add(many(500, scattered))).doesNotHaveDuplicates();
      List<Long> written = model.commit(share(model.expected, 0.3), many(3000, scattered));
      assertThat(model.cairn.statistics().splits()).isPositive();
      assertThat(written).doesNotHaveDuplicates();
      assertThat(written.stream().filter(Keys::isBlock).count())
          .isBetween(100L, model.cairn.statistics().blocks());
    }
  }

  @Test
  void oneStatementOnAHugeIndividualRewritesAFewDocuments() {
    try (Model model = new Model(folder, 16)) {
      List<Quad> all = new ArrayList<>(many(3000, i -> inDefault(iri("n" + i), P, HUB)));
      all.addAll(many(3000, i -> inDefault(HUB, P, createLiteralString("v" + i))));
      model.add(all);
      assertThat(model.cairn.statistics().hubPages()).isGreaterThan(50);
      // The hub's block and page, the subject's block, record and name, and the cardinalities.
      assertThat(model.add(List.of(inDefault(iri("new"), P, HUB)))).hasSizeBetween(5, 7);
      assertThat(model.remove(List.of(all.get(1500)))).hasSizeBetween(4, 5);
      // The attribute's block and page, the record and a page of it, and the cardinalities.
      assertThat(model.add(List.of(inDefault(HUB, P, createLiteralString("new"))))).hasSize(5);
      assertThat(model.remove(List.of(all.get(4500)))).hasSize(5);
      assertThat(model.commit(List.of(inDefault(HUB, P, HUB)), List.of(all.get(0)))).isEmpty();
    }
  }

  @Test
  void severalThreadsRewriteExistingIndividuals() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "there is one core");
    IntFunction<Quad> literal =
        i ->
            inDefault(iri("n" + i % 2500), P, createLiteralString("v" + i % 1000 + " " + i / 1000));
    try (Model model = new Model(folder, 128)) {
      List<Quad> first = new ArrayList<>(many(2500, literal));
      first.addAll(many(3000, i -> inDefault(iri("n" + i), RDF.Nodes.type, iri("C" + i % 3))));
      model.add(first);
      List<Long> written = model.commit(share(first, 0.5), many(55_000, literal));
      assertThat(written).doesNotHaveDuplicates();
      assertThat(written).hasSizeGreaterThan(2500);
    }
  }
}
