package io.cairn;

import static io.cairn.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.AnswerChange.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionBase1;
import org.apache.jena.sparql.function.FunctionRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Standing queries whose subscriber is slow, goes away and comes back, or asks for too much. */
class WatchTest {
  private static final String ALL = "SELECT ?o { ?s <urn:p> ?o }";

  @TempDir Path folder;

  private static long insert(Cairn cairn, String predicate, int value) {
    cairn.update("INSERT DATA { <urn:s%d> <urn:%s> %d }".formatted(value, predicate, value));
    try (Snapshot snapshot = cairn.snapshot()) {
      return snapshot.commit();
    }
  }

  private static void assertCurrent(Cairn cairn, Answers answers, String query) {
    try (Snapshot snapshot = cairn.snapshot()) {
      answers.reach(snapshot.commit());
      assertThat(answers.rows).isEqualTo(Answers.fresh(snapshot, query));
    }
  }

  @Test
  void oneWhoComesBackGetsEachCommitThatItMissed() {
    try (Cairn cairn = Cairn.open(folder)) {
      insert(cairn, "p", 1);
      Answers before = new Answers(cairn.watch(ALL));
      long seen = before.next().commit();
      before.close();
      assertThatThrownBy(before.watch::next).isInstanceOf(IllegalStateException.class);
      insert(cairn, "p", 2);
      insert(cairn, "other", 3);
      cairn.update("DELETE WHERE { ?s <urn:p> ?o }");
      try (Answers after = new Answers(cairn.watch(StandingQuery.of(ALL).since(seen)))) {
        after.rows.addAll(before.rows);
        insert(cairn, "p", 5);
        assertCurrent(cairn, after, ALL);
        assertThat(after.changes)
            .extracting(
                AnswerChange::commit,
                AnswerChange::kind,
                change -> change.added().size(),
                change -> change.removed().size())
            .containsExactly(
                tuple(2L, Kind.SINGLE, 1, 0),
                tuple(4L, Kind.SINGLE, 0, 2),
                tuple(5L, Kind.SINGLE, 1, 0));
      }
    }
  }

  @Test
  void orIsGivenTheWholeAnswerIfTheLogCannotTell() throws IOException {
    for (int value = 0; value < 2; value++) {
      try (Cairn cairn = Cairn.open(folder)) {
        insert(cairn, "p", value);
      }
    }
    Files.delete(folder.resolve("log-1.cairn"));
    try (Cairn reader = Cairn.openReadOnly(folder)) {
      for (long since : new long[] {0, 3}) {
        AnswerChange first = reader.watch(StandingQuery.of(ALL).since(since)).next();
        assertThat(first.kind()).isEqualTo(Kind.WHOLE);
        assertThat(first.added()).hasSize(2);
      }
      assertThat(reader.watch(StandingQuery.of(ALL).since(2)).next(Duration.ZERO)).isEmpty();
      for (String unsteady :
          List.of(
              ALL + " LIMIT 1",
              "SELECT (NOW() AS ?now) {}",
              "SELECT (SAMPLE(?o) AS ?one) { ?s ?p ?o }")) {
        assertThat(reader.watch(StandingQuery.of(unsteady).since(2)).next(Duration.ZERO))
            .isPresent();
      }
    }
  }

  @Test
  void aQueryThatIsStuckHoldsUpNoOtherAndLosesNothing() throws InterruptedException {
    var gate = new CountDownLatch(1);
    FunctionRegistry.get()
        .put(
            "urn:test:gate",
            iri ->
                new FunctionBase1() {
                  @Override
                  public NodeValue exec(NodeValue value) {
                    Uninterruptibles.awaitUninterruptibly(gate);
                    return NodeValue.TRUE;
                  }
                });
    String gated = "SELECT ?o { ?s <urn:p> ?o FILTER <urn:test:gate>(?o) }";
    try (Cairn cairn = Cairn.open(folder);
        Answers stuck = new Answers(cairn.watch(gated));
        Answers other = new Answers(cairn.watch(ALL))) {
      for (int value = 0; value < 600; value++) {
        other.reach(insert(cairn, "p", value));
      }
      assertThat(other.changes).hasSize(601);
      gate.countDown();
      assertCurrent(cairn, stuck, ALL);
      assertThat(stuck.changes)
          .extracting(AnswerChange::kind)
          .containsExactly(Kind.WHOLE, Kind.SINGLE, Kind.MERGED);
    } finally {
      gate.countDown();
      FunctionRegistry.get().remove("urn:test:gate");
    }
  }

  @Test
  void aCommitCostsOnlyTheRowsThatItTouches() {
    AtomicInteger calls = new AtomicInteger();
    FunctionRegistry.get()
        .put(
            "urn:test:count",
            iri ->
                new FunctionBase1() {
                  @Override
                  public NodeValue exec(NodeValue value) {
                    return NodeValue.makeBoolean(calls.incrementAndGet() > 0);
                  }
                });
    try (Cairn cairn = Cairn.open(folder)) {
      cairn.update(
          IntStream.range(0, 200)
              .mapToObj(i -> "<urn:s%d> <urn:p> %d .".formatted(i, i))
              .collect(Collectors.joining("", "INSERT DATA {", "}")));
      Answers answers =
          new Answers(
              cairn.watch(
                  "SELECT ?o { ?s <urn:p> ?o OPTIONAL { ?s <urn:q> ?x } FILTER <urn:test:count>(?o) }"));
      calls.set(0);
      insert(cairn, "other", 1);
      answers.reach(insert(cairn, "p", 200));
      assertThat(calls).hasValue(1);
    } finally {
      FunctionRegistry.get().remove("urn:test:count");
    }
  }

  @Test
  void aNewOntologyAndACommitTooLargeForTheLogAreSeen() {
    String places = "SELECT ?x { ?x a <http://example.org/Place> }";
    try (Cairn cairn = Cairn.open(folder);
        Cairn reader = Cairn.openReadOnly(folder)) {
      List<Answers> both =
          List.of(new Answers(cairn.watch(places)), new Answers(reader.watch(places)));
      cairn.update("INSERT DATA { <urn:a> a <http://example.org/City> }");
      for (int step = 0; step < 3; step++) {
        try (Transaction transaction = cairn.begin()) {
          transaction.setOntology(Sample.ontology());
          transaction.update(
              "INSERT DATA { <urn:c%d> a <http://example.org/City> }".formatted(step));
          transaction.setMetadata("large", step == 1 ? "-".repeat(2 << 20) : null);
          transaction.commit();
        }
        both.forEach(answers -> assertCurrent(cairn, answers, places));
      }
      assertThat(both.get(1).rows).hasSize(4);
    }
  }

  @Test
  void whatCannotBeWatchedIsRefusedAndClosingTheIndexEndsAWatch() {
    Watch watch;
    try (Cairn cairn = Cairn.open(folder)) {
      assertFails(CairnException.Kind.QUERY, "only a SELECT", () -> cairn.watch("ASK {}"));
      assertFails(
          CairnException.Kind.QUERY,
          "SERVICE",
          () -> cairn.watch("SELECT * { SERVICE <urn:x> { ?s ?p ?o } }"));
      watch = cairn.watch(ALL);
    }
    assertThat(watch.variables()).containsExactly("o");
    assertThat(watch.next().added()).isEmpty();
    assertThatThrownBy(watch::next).hasMessageContaining("is closed");
  }
}
