package io.cairn;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random inserts, deletes and queries against Jena's in-memory dataset, with blocks so small that
 * they split, join and turn into hubs all the time. {@code -Dcairn.seeds=N} runs more seeds.
 */
class RandomOperationsTest {
  @TempDir Path folder;

  private final Set<Quad> expected = new LinkedHashSet<>();
  private Random random;
  private RandomRdf rdf;

  static LongStream seeds() {
    return LongStream.range(0, Thorough.seeds(6, 100));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithJenaAfterEveryCommit(long seed) {
    random = new Random(seed);
    rdf = new RandomRdf(random, seed % 3 == 0 ? 60 : 14, seed % 2 == 0);
    int blockSize = List.of(1, 2, 3, 4, 8).get((int) (seed % 5));
    for (int opening = 0; opening < 2; opening++) {
      try (Cairn cairn = Cairn.open(folder, blockSize)) {
        for (int commit = 0; commit < 8; commit++) {
          change(cairn);
          assertThat(cairn.check().problems()).isEmpty();
          try (Snapshot snapshot = cairn.snapshot()) {
            compareStatements(snapshot);
            compareQueries(snapshot);
          }
        }
      }
    }
  }

  private void change(Cairn cairn) {
    Set<Quad> before = new LinkedHashSet<>(expected);
    try (Transaction transaction = cairn.begin()) {
      int addsInTen = expected.size() < 60 ? 9 : random.nextInt(11);
      for (int i = random.nextInt(random.nextBoolean() ? 6 : 160); i >= 0; i--) {
        changeOne(transaction, random.nextInt(10) < addsInTen);
      }
      boolean readsOwnWrites = random.nextInt(3) == 0;
      if (readsOwnWrites) {
        changeInBulk(transaction);
        try (Snapshot own = transaction.snapshot()) {
          compareStatements(own);
        }
        changeOne(transaction, true);
      }
      if (random.nextInt(8) == 0) {
        expected.clear();
        expected.addAll(before);
        return;
      }
      Changes changes = transaction.commit();
      assertThat(changes.added() - changes.removed()).isEqualTo(expected.size() - before.size());
      if (!readsOwnWrites) {
        assertThat(changes.added()).isEqualTo(Sets.difference(expected, before).size());
      }
    }
  }

  private void changeOne(Transaction transaction, boolean adds) {
    Quad statement =
        !expected.isEmpty() && random.nextInt(10) < (adds ? 1 : 9)
            ? anyExpected()
            : rdf.statement();
    if (adds) {
      transaction.add(statement);
      expected.add(statement);
    } else {
      transaction.remove(statement);
      expected.remove(statement);
    }
  }

  private void changeInBulk(Transaction transaction) {
    if (random.nextInt(4) == 0) {
      Node graph = rdf.graph();
      transaction.removeGraph(graph);
      expected.removeIf(quad -> quad.getGraph().equals(graph));
    } else {
      Node entity = rdf.individual();
      transaction.removeEntity(entity);
      expected.removeIf(
          quad -> quad.getSubject().equals(entity) || quad.getObject().equals(entity));
    }
  }

  private Quad anyExpected() {
    return new ArrayList<>(expected).get(random.nextInt(expected.size()));
  }

  private void compareStatements(Snapshot snapshot) {
    Quad sample = !expected.isEmpty() && random.nextInt(5) > 0 ? anyExpected() : rdf.statement();
    for (int fixed = 0; fixed < 16; fixed++) {
      Node g = (fixed & 1) != 0 ? sample.getGraph() : Node.ANY;
      Node s = (fixed & 2) != 0 ? sample.getSubject() : Node.ANY;
      Node p = (fixed & 4) != 0 ? sample.getPredicate() : Node.ANY;
      Node o = (fixed & 8) != 0 ? sample.getObject() : Node.ANY;
      List<Quad> matching =
          expected.stream()
              .filter(
                  q ->
                      fits(g, q.getGraph())
                          && fits(s, q.getSubject())
                          && fits(p, q.getPredicate())
                          && fits(o, q.getObject()))
              .toList();
      List<Quad> found = snapshot.statements(g, s, p, o).toList();
      assertThat(new HashSet<>(found))
          .as("%s %s %s %s", g, s, p, o)
          .isEqualTo(new HashSet<>(matching));
      assertThat(found).hasSameSizeAs(matching);
      assertThat(snapshot.count(g, s, p, o)).isEqualTo(matching.size());
    }
  }

  private static boolean fits(Node wanted, Node term) {
    return wanted.equals(Node.ANY) || wanted.equals(term);
  }

  private void compareQueries(Snapshot standard) {
    boolean union = random.nextInt(3) == 0;
    Snapshot snapshot = standard.withUnion(union);
    DatasetGraph oracle = Oracle.dataset(expected, union);
    for (int i = 0; i < 25; i++) {
      String query = rdf.query();
      if (fewEnoughRows(snapshot, query)) {
        assertThat(Oracle.rows(snapshot.query(query)).entrySet())
            .as(query)
            .isEqualTo(Oracle.select(oracle, query).entrySet());
      }
    }
    for (int i = 0; i < 15; i++) {
      Described tree = tree(oracle.getDefaultGraph(), 3);
      assertThat(snapshot.find(tree.concept))
          .as("%s", tree.concept)
          .containsExactlyInAnyOrderElementsOf(tree.members);
    }
  }

  /** Cross products of whole datasets would take the oracle minutes, and test nothing more. */
  private static boolean fewEnoughRows(Snapshot snapshot, String query) {
    return Oracle.rows(snapshot.query(query + " OFFSET 5000 LIMIT 1")).isEmpty();
  }

  private record Described(Concept concept, Set<Node> members) {}

  private Described tree(Graph graph, int depth) {
    Node relation = rdf.relation();
    switch (random.nextInt(depth == 0 ? 5 : 12)) {
      case 0 -> {
        Node concept = rdf.concept();
        return new Described(
            Concept.type(concept), subjects(graph, RDF.Nodes.type, concept::equals));
      }
      case 1 -> {
        String words = rdf.word() + (random.nextBoolean() ? "" : " " + rdf.word());
        return new Described(Concept.matching(words), Oracle.matching(graph, words));
      }
      case 2 -> {
        Node object = random.nextBoolean() ? rdf.literal() : rdf.individual();
        return new Described(
            Concept.having(relation, object), subjects(graph, relation, object::equals));
      }
      case 3 -> {
        Node one = rdf.individual();
        return new Described(
            Concept.oneOf(one), Sets.intersection(individuals(graph), Set.of(one)));
      }
      case 4 -> {
        return new Described(
            Concept.subjectOf(relation, Concept.anything()), subjects(graph, relation, o -> true));
      }
      default -> {
        return compound(graph, relation, tree(graph, depth - 1), tree(graph, depth - 1));
      }
    }
  }

  private Described compound(Graph graph, Node relation, Described one, Described other) {
    return switch (random.nextInt(6)) {
      case 0, 1 ->
          new Described(
              one.concept.and(other.concept), Sets.intersection(one.members, other.members));
      case 2 ->
          new Described(one.concept.or(other.concept), Sets.union(one.members, other.members));
      case 3 ->
          new Described(Concept.not(one.concept), Sets.difference(individuals(graph), one.members));
      case 4 ->
          new Described(
              Concept.subjectOf(relation, one.concept),
              subjects(graph, relation, one.members::contains));
      default ->
          new Described(
              Concept.objectOf(relation, one.concept),
              graph.stream(Node.ANY, relation, Node.ANY)
                  .filter(t -> one.members.contains(t.getSubject()) && !t.getObject().isLiteral())
                  .map(Triple::getObject)
                  .collect(toSet()));
    };
  }

  private static Set<Node> subjects(Graph graph, Node relation, Predicate<Node> object) {
    return graph.stream(Node.ANY, relation, Node.ANY)
        .filter(t -> object.test(t.getObject()))
        .map(Triple::getSubject)
        .collect(toSet());
  }

  private static Set<Node> individuals(Graph graph) {
    return graph.stream()
        .flatMap(t -> Stream.of(t.getSubject(), t.getObject()))
        .filter(n -> !n.isLiteral())
        .collect(toSet());
  }
}
