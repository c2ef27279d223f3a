package io.cairn.reasoner;

import static io.cairn.reasoner.RandomOntology.ATTRIBUTES;
import static io.cairn.reasoner.RandomOntology.CONCEPTS;
import static io.cairn.reasoner.RandomOntology.INDIVIDUALS;
import static io.cairn.reasoner.RandomOntology.LITERALS;
import static io.cairn.reasoner.RandomOntology.RELATIONS;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.graph.GraphFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.semanticweb.owlapi.model.parameters.Imports;

/**
 * Random ontologies, inserts and deletes: after every commit the index entails exactly what a naive
 * fixpoint of the axioms does, and nothing that HermiT denies. {@code -Dcairn.seeds=N} runs more.
 */
class EntailmentTest {
  private static final int SEEDS = Thorough.seeds(16, 200);
  private static final List<Node> GRAPHS = List.of(Fixtures.term("g0"), Fixtures.term("g1"));

  /** Leaves out the statements about classes and properties, which the oracle does not make. */
  private static final String ABOUT_INDIVIDUALS =
      "FILTER (?p NOT IN (rdfs:subClassOf, rdfs:subPropertyOf, owl:equivalentClass, owl:equivalentProperty))";

  @TempDir Path folder;

  private final Set<Triple> data = new LinkedHashSet<>();
  private final Map<Node, Set<Triple>> named = new HashMap<>();
  private Random random;

  @Test
  void agreesWithANaiveFixpointAfterEveryCommit() {
    // One index throughout, so that replacing the ontology is tested too.
    try (Cairn cairn = Cairn.open(folder, 2)) {
      for (int seed = 0; seed < SEEDS; seed++) {
        random = new Random(seed);
        boolean merges = seed % 4 == 0;
        RandomOntology ontology = new RandomOntology(seed, merges);
        AxiomClosure oracle = new AxiomClosure(ontology.ontology(), merges);
        Set<Triple> entailed = Set.of();
        for (int commit = 0; commit < 4; commit++) {
          change(cairn, ontology, commit == 0, merges);
          try (Snapshot snapshot = cairn.snapshot()) {
            entailed =
                compare(
                    snapshot, oracle.of(data), "seed %d:%n%s%n%s".formatted(seed, ontology, data));
            if (ontology.ontology().aboxAxioms(Imports.INCLUDED).findAny().isEmpty()) {
              compareNamedGraphs(snapshot, oracle, "seed " + seed);
            }
          }
        }
        if (seed % 3 == 0) {
          assertThat(Hermit.notEntailed(ontology, data, entailed)).as("seed %d", seed).isEmpty();
        }
      }
    }
  }

  private void change(Cairn cairn, RandomOntology ontology, boolean first, boolean merges) {
    try (Transaction transaction = cairn.begin()) {
      if (first) {
        transaction.setOntology(
            new OntologyCompiler().withMergedIndividuals(merges).compile(ontology.ontology()));
      }
      for (Triple statement : new ArrayList<>(data)) {
        if (first || random.nextInt(5) == 0) {
          data.remove(statement);
          transaction.remove(Quad.create(Quad.defaultGraphIRI, statement));
        }
      }
      for (Triple statement : ontology.nextStatements(first ? 12 : random.nextInt(4))) {
        data.add(statement);
        transaction.add(Quad.create(Quad.defaultGraphIRI, statement));
      }
      // What another graph says must not leak into the default one.
      GRAPHS.forEach(transaction::removeGraph);
      named.clear();
      for (Node graph : GRAPHS.subList(0, random.nextInt(3))) {
        named.put(graph, ontology.nextStatements(5));
        named.get(graph).forEach(statement -> transaction.add(Quad.create(graph, statement)));
      }
      transaction.commit();
    }
  }

  private Set<Triple> compare(Snapshot snapshot, Set<Triple> closure, String context) {
    Graph expected = GraphFactory.createDefaultGraph();
    closure.forEach(expected::add);
    // Selective patterns come first: once a concept has been built whole it is no longer probed.
    for (int i = 0; i < 24; i++) {
      String query =
          "SELECT * { " + (i < 12 ? pattern(true) : pattern(false) + " . " + pattern(false)) + " }";
      assertThat(rows(snapshot.query(query)))
          .as("%s%n%s", query, context)
          .containsExactlyInAnyOrderElementsOf(
              rows(QueryExec.graph(expected).query(query).build()));
    }
    List<Triple> all = new ArrayList<>();
    try (QueryExec execution = snapshot.query("SELECT * { ?s ?p ?o " + ABOUT_INDIVIDUALS + " }")) {
      execution
          .select()
          .forEachRemaining(
              row -> all.add(Triple.create(row.get("s"), row.get("p"), row.get("o"))));
    }
    assertThat(all).as(context).containsExactlyInAnyOrderElementsOf(closure);
    return new HashSet<>(all);
  }

  /**
   * Each named graph entails on its own. The ontology's assertions would be the default graph's.
   */
  private void compareNamedGraphs(Snapshot snapshot, AxiomClosure oracle, String context) {
    DatasetGraph expected = DatasetGraphFactory.create();
    named.forEach(
        (graph, statements) ->
            oracle.of(statements).forEach(t -> expected.add(Quad.create(graph, t))));
    for (String where : List.of("?s ?p ?o", pattern(false) + " . " + pattern(false))) {
      String query = "SELECT * { GRAPH ?g { " + where + " } }";
      assertThat(rows(snapshot.query(query)))
          .as("%s, %s", query, context)
          .containsExactlyInAnyOrderElementsOf(
              rows(QueryExec.dataset(expected).query(query).build()));
    }
  }

  private String pattern(boolean selective) {
    String subject = selective ? pick(INDIVIDUALS) : variable();
    return switch (random.nextInt(9)) {
      case 0, 1 -> subject + " a " + pick(CONCEPTS);
      case 2 -> subject + " a ?c";
      case 3 -> pick(INDIVIDUALS) + " ?p " + variable();
      case 4 -> variable() + " ?q " + pick(random.nextBoolean() ? INDIVIDUALS : LITERALS);
      case 5 ->
          subject + " " + pick(ATTRIBUTES) + " " + (random.nextBoolean() ? "?v" : pick(LITERALS));
      case 6 -> variable() + " " + pick(RELATIONS) + " " + pick(INDIVIDUALS);
      default -> subject + " " + pick(RELATIONS) + " " + variable();
    };
  }

  private String variable() {
    return random.nextBoolean() ? "?x" : "?y";
  }

  private String pick(List<Node> terms) {
    return NodeFmtLib.strNT(terms.get(random.nextInt(terms.size())));
  }

  private static List<String> rows(QueryExec execution) {
    try (execution) {
      var results = execution.select();
      return results.stream()
          .map(row -> results.getResultVars().stream().map(row::get).toList().toString())
          .toList();
    }
  }
}
