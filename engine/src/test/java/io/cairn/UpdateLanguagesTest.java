package io.cairn;

import static io.cairn.RandomRdf.iri;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.cairn.testing.Thorough;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.rdfpatch.RDFPatchOps;
import org.apache.jena.rdfpatch.changes.RDFChangesCollector;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.update.UpdateAction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random SPARQL Update requests and RDF Patches, against Jena on its in-memory dataset. */
class UpdateLanguagesTest {
  @TempDir Path folder;

  private final DatasetGraph oracle = DatasetGraphFactory.create();
  private Random random;
  private RandomRdf rdf;

  static LongStream seeds() {
    return LongStream.range(0, Thorough.seeds(2, 20));
  }

  private void start(long seed) {
    random = new Random(seed);
    rdf = new RandomRdf(random, 6, true);
  }

  private void compare(Snapshot snapshot, String change) {
    Set<Quad> expected = new HashSet<>();
    oracle
        .find()
        .forEachRemaining(
            q ->
                expected.add(
                    q.isDefaultGraph() ? Quad.create(Quad.defaultGraphIRI, q.asTriple()) : q));
    assertThat(Sets.symmetricDifference(snapshot.statements().collect(toSet()), expected))
        .as(change)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void sparqlUpdateAgreesWithJena(long seed) {
    start(seed);
    try (Cairn cairn = Cairn.open(folder, 3);
        Transaction transaction = cairn.begin()) {
      for (int i = 0; i < 20; i++) {
        String request =
            "PREFIX : <http://example.org/> "
                + Stream.generate(this::operation).limit(3).collect(Collectors.joining(" ;\n"));
        transaction.update(request);
        UpdateAction.parseExecute(request, oracle);
        // Jena keeps a graph that was emptied, or only asked for; here none exists.
        Lists.newArrayList(oracle.listGraphNodes()).stream()
            .filter(name -> oracle.getGraph(name).isEmpty())
            .forEach(oracle::removeGraph);
        try (Snapshot own = transaction.snapshot()) {
          compare(own, request);
        }
      }
      transaction.commit();
      assertThat(cairn.check().problems()).isEmpty();
    }
  }

  private String operation() {
    String graph = ":g" + random.nextInt(4);
    String edge = "?a :p" + random.nextInt(4) + " ?b";
    String other = oneOf("?b :p0 ?a", "?a :p1 ?b", "?a :p2 ?unbound", "?a a :C1", "?b ?b ?b");
    // For where it matters whether an empty graph exists, on which stores may differ.
    String filled = "INSERT DATA { GRAPH %s { :i0 :p0 :i1 } }".formatted(graph);
    return switch (random.nextInt(14)) {
      case 0, 1, 2, 3 -> "INSERT DATA { " + data(25) + " }";
      case 4 -> "DELETE DATA { " + data(40) + " }";
      case 5 -> "DELETE WHERE { %s GRAPH ?g { ?a ?p ?c } }".formatted(edge);
      case 6 -> "DELETE { %s } INSERT { %s } WHERE { %s }".formatted(edge, other, edge);
      case 7 -> "INSERT { GRAPH ?g { %s } } WHERE { GRAPH ?g { %s } }".formatted(other, edge);
      case 8 ->
          "WITH %s DELETE { %s } INSERT { %s } WHERE { %s }".formatted(graph, edge, other, edge);
      case 9 ->
          "%s ; WITH %s INSERT { ?a :p0 :i1 } WHERE { %s }"
              .formatted(filled, graph, oneOf("BIND (:i2 AS ?a)", "GRAPH ?g { " + edge + " }"));
      case 10 ->
          "INSERT { %s } USING %s USING NAMED :g1 WHERE { { %s } UNION { GRAPH ?g { %s } } }"
              .formatted(other, graph, edge, edge);
      case 11 ->
          oneOf("CLEAR", "DROP") + " SILENT " + oneOf("DEFAULT", "NAMED", "ALL", "GRAPH " + graph);
      default ->
          "%s ; %s %s TO %s"
              .formatted(
                  filled,
                  oneOf("ADD", "COPY", "MOVE"),
                  oneOf("DEFAULT", graph),
                  oneOf("DEFAULT", ":g1", ":g3"));
    };
  }

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private Stream<Quad> statements(int count) {
    return Stream.generate(rdf::statement)
        .filter(quad -> !quad.getSubject().isBlank() && !quad.getObject().isBlank())
        .limit(count);
  }

  private String data(int count) {
    return statements(count)
        .map(
            quad ->
                quad.isDefaultGraph()
                    ? spell(quad) + " ."
                    : "GRAPH " + NodeFmtLib.strNT(quad.getGraph()) + " { " + spell(quad) + " }")
        .collect(Collectors.joining(" "));
  }

  private static String spell(Quad quad) {
    return NodeFmtLib.strNodesNT(quad.getSubject(), quad.getPredicate(), quad.getObject());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void patchesThatJenaWritesHaveTheEffectThatTheyHaveThere(long seed) {
    start(seed);
    try (Cairn cairn = Cairn.open(folder, 3)) {
      for (int i = 0; i < 6; i++) {
        RDFChangesCollector changes = new RDFChangesCollector();
        changes.header("id", iri("patch" + i));
        changes.txnBegin();
        changes.addPrefix(null, "ex", "http://example.org/");
        for (int row = 0; row < 200; row++) {
          Quad q = rdf.statement();
          Node graph = q.isDefaultGraph() ? null : q.getGraph();
          if (random.nextBoolean()) {
            changes.add(graph, q.getSubject(), q.getPredicate(), q.getObject());
          } else {
            changes.delete(graph, q.getSubject(), q.getPredicate(), q.getObject());
          }
        }
        boolean aborts = i == 3;
        if (aborts) {
          changes.txnAbort();
        } else {
          changes.txnCommit();
          RDFPatchOps.applyChange(oracle, changes.getRDFPatch());
        }
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        RDFPatchOps.write(text, changes.getRDFPatch());
        try (Transaction transaction = cairn.begin()) {
          transaction.patch(new ByteArrayInputStream(text.toByteArray()), "patch");
          transaction.commit();
        }
        try (Snapshot snapshot = cairn.snapshot()) {
          compare(snapshot, "patch " + i);
          assertThat(snapshot.prefixes()).containsEntry("ex", "http://example.org/");
        }
      }
    }
  }

  @Test
  void aGraphThatStandsForTheDefaultOneNeedNotExistYet() {
    try (Cairn cairn = Cairn.open(folder);
        Transaction transaction = cairn.begin()) {
      transaction.update("INSERT { [] <urn:p> ?n } WHERE { VALUES ?n { 1 2 } }", iri("g"));
      try (Snapshot own = transaction.snapshot()) {
        assertThat(own.statements().map(Quad::getGraph)).containsExactly(iri("g"), iri("g"));
        assertThat(own.statements().map(Quad::getSubject)).doesNotHaveDuplicates();
      }
    }
  }
}
