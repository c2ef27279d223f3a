package io.cairn.reasoner;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import io.cairn.AnswerChange;
import io.cairn.Cairn;
import io.cairn.Concept;
import io.cairn.Ontology;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.Watch;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Substitute;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random ontologies on data that changes: kept sets and standing queries, against a naive closure.
 */
class ChangingDataTest {
  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, Thorough.seeds(16, 600));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void patchedSetsAndWatchedRowsAreThoseOfTheClosure(int seed) {
    boolean merges = seed % 4 == 0;
    var ontology = new RandomOntology(seed, merges);
    Ontology compiled =
        new OntologyCompiler().withMergedIndividuals(merges).compile(ontology.ontology());
    RuleSet rules = RuleCodec.decode(compiled.toBytes());
    Random random = new Random(seed);
    Set<Triple> data = new LinkedHashSet<>();
    try (Cairn cairn = Cairn.open(folder, 2)) {
      try (Transaction transaction = cairn.begin()) {
        transaction.setOntology(compiled);
        transaction.commit();
      }
      List<Watched> watches = patterns().map(pattern -> new Watched(cairn, pattern)).toList();
      Snapshot old = cairn.snapshot();
      Set<Triple> oldClosure = RuleClosure.of(rules, data);
      for (int round = 0; round < 20; round++) {
        try (Transaction abandoned = cairn.begin()) {
          Set<Triple> more = ontology.nextStatements(1);
          more.forEach(statement -> add(abandoned, statement));
          try (Snapshot own = abandoned.snapshot()) {
            assertMembers(own, RuleClosure.of(rules, Sets.union(data, more)));
          }
        }
        try (Transaction transaction = cairn.begin()) {
          for (Triple gone : data.stream().filter(statement -> random.nextInt(8) == 0).toList()) {
            data.remove(gone);
            transaction.remove(gone.getSubject(), gone.getPredicate(), gone.getObject());
          }
          Set<Triple> more = ontology.nextStatements(random.nextInt(4));
          data.addAll(more);
          more.forEach(statement -> add(transaction, statement));
          transaction.commit();
        }
        Set<Triple> closure = RuleClosure.of(rules, data);
        try (Snapshot snapshot = cairn.snapshot()) {
          assertMembers(snapshot, closure);
          watches.forEach(watch -> watch.assertReaches(snapshot.commit(), closure));
        }
        if (round % 7 == 6) {
          assertMembers(old, oldClosure);
          old.close();
          old = cairn.snapshot();
          oldClosure = closure;
        }
      }
      old.close();
    }
  }

  /** Each commit is by a new writer, and so is a checkpoint, or follows one in the log. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aReaderOfAnotherProcessPatchesItsSetsAcrossCheckpoints(int seed) {
    var ontology = new RandomOntology(seed, false);
    Ontology compiled = new OntologyCompiler().compile(ontology.ontology());
    Set<Triple> data = new LinkedHashSet<>();
    Cairn.open(folder).close();
    try (Cairn reader = Cairn.openReadOnly(folder)) {
      for (int round = 0; round < 8; round++) {
        try (Cairn cairn = Cairn.open(folder)) {
          for (int commit = 0; commit < 3; commit++) {
            try (Transaction transaction = cairn.begin()) {
              transaction.setOntology(compiled);
              Node gone = RandomOntology.INDIVIDUALS.get((3 * round + commit) % 6);
              transaction.removeEntity(gone);
              data.removeIf(
                  statement ->
                      statement.getSubject().equals(gone) || statement.getObject().equals(gone));
              ontology
                  .nextStatements(4)
                  .forEach(
                      statement -> {
                        data.add(statement);
                        add(transaction, statement);
                      });
              transaction.commit();
            }
            if (commit != round % 3) {
              try (Snapshot snapshot = reader.snapshot()) {
                assertMembers(snapshot, RuleClosure.of(RuleCodec.decode(compiled.toBytes()), data));
              }
            }
          }
        }
      }
    }
  }

  @Test
  void theMembersThatAnOntologyListsComeAndGoWithANamedGraph() {
    Path axioms =
        Fixtures.write(
            folder.resolve("o.ttl"),
            "<urn:Colour> <http://www.w3.org/2002/07/owl#equivalentClass> [ <http://www.w3.org/2002/07/owl#oneOf> (<urn:red> <urn:green>) ] .");
    try (Cairn cairn = Cairn.open(folder.resolve("index"))) {
      try (Transaction transaction = cairn.begin()) {
        transaction.setOntology(new OntologyCompiler().compile(axioms));
        transaction.commit();
      }
      Watch watch = cairn.watch("SELECT ?x FROM <urn:g> { ?x a <urn:Colour> }");
      assertThat(watch.next().added()).isEmpty();
      cairn.update("INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:p> <urn:b> } }");
      assertThat(watch.next(Duration.ofSeconds(20)).orElseThrow().added()).hasSize(2);
    }
  }

  private static void add(Transaction transaction, Triple statement) {
    transaction.add(statement.getSubject(), statement.getPredicate(), statement.getObject());
  }

  private static void assertMembers(Snapshot snapshot, Set<Triple> closure) {
    for (Node concept : RandomOntology.CONCEPTS) {
      Triple pattern = Triple.create(Node.ANY, RDF.Nodes.type, concept);
      assertThat(snapshot.find(Concept.type(concept)).toList())
          .as("the members of %s", concept)
          .containsExactlyInAnyOrderElementsOf(
              closure.stream().filter(pattern::matches).map(Triple::getSubject).toList());
    }
  }

  private static Stream<Triple> patterns() {
    Var s = Var.alloc("s");
    Var o = Var.alloc("o");
    Node first = RandomOntology.INDIVIDUALS.get(0);
    return Streams.concat(
        RandomOntology.CONCEPTS.stream().map(concept -> Triple.create(s, RDF.Nodes.type, concept)),
        Stream.concat(RandomOntology.RELATIONS.stream(), RandomOntology.ATTRIBUTES.stream())
            .flatMap(
                relation ->
                    Stream.of(Triple.create(s, relation, o), Triple.create(first, relation, o))),
        Stream.of(Triple.create(s, RandomOntology.RELATIONS.get(4), first)));
  }

  /** The statements that a standing query of one pattern has told of. */
  private static final class Watched {
    private final Triple pattern;
    private final Watch watch;
    private final Set<Triple> held = new HashSet<>();

    Watched(Cairn cairn, Triple pattern) {
      this.pattern = pattern;
      this.watch =
          cairn.watch(
              "SELECT * { "
                  + NodeFmtLib.strNodesNT(
                      pattern.getSubject(), pattern.getPredicate(), pattern.getObject())
                  + " }");
      take();
    }

    private long take() {
      AnswerChange change =
          watch
              .next(Duration.ofSeconds(20))
              .orElseThrow(() -> new AssertionError(pattern + " has missed a change to " + held));
      change
          .removed()
          .forEach(row -> assertThat(held.remove(Substitute.substitute(pattern, row))).isTrue());
      change
          .added()
          .forEach(row -> assertThat(held.add(Substitute.substitute(pattern, row))).isTrue());
      return change.commit();
    }

    void assertReaches(long commit, Set<Triple> closure) {
      Triple open =
          Triple.create(
              orAny(pattern.getSubject()), pattern.getPredicate(), orAny(pattern.getObject()));
      Set<Triple> expected = Set.copyOf(Sets.filter(closure, open::matches));
      if (!held.equals(expected)) {
        assertThat(take()).as("the next commit of %s", pattern).isEqualTo(commit);
      }
      assertThat(held).as("%s", pattern).isEqualTo(expected);
    }

    private static Node orAny(Node term) {
      return term.isVariable() ? Node.ANY : term;
    }
  }
}
