package io.cairn.internal.query.sparql;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Multiset;
import io.cairn.Cairn;
import io.cairn.Oracle;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.QueryExecException;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.graph.GraphFactory;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trees and cycles are answered as Jena does, by an execution that behaves as Jena's does. */
class GraphPatternTest {
  private static final String PREFIX = "PREFIX : <http://example.org/> ";
  private static final String ALL = PREFIX + "SELECT ?a { ?a a :C0 }";

  /** More than a first batch, so that scans are cut into slices. */
  private static final int INDIVIDUALS = 2500;

  @TempDir static Path folder;
  private static Cairn cairn;
  private static Snapshot snapshot;
  private static final Graph oracle = GraphFactory.createDefaultGraph();

  @BeforeAll
  static void load() {
    Random random = new Random(1);
    for (int i = 0; i < INDIVIDUALS; i++) {
      for (int kind = 0; kind < 3; kind++) {
        if (random.nextInt(4) >= kind) {
          oracle.add(iri("i" + i), RDF.Nodes.type, iri("C" + kind));
        }
        while (random.nextInt(5) < 2) {
          Node near = iri("i" + Math.floorMod(i + random.nextInt(9) - 4, INDIVIDUALS));
          boolean literal = kind == 2 && random.nextBoolean();
          oracle.add(
              iri("i" + i),
              iri("p" + kind),
              literal ? NodeFactory.createLiteralString("v" + random.nextInt(9)) : near);
        }
      }
    }
    cairn = Cairn.open(folder);
    try (Transaction transaction = cairn.begin()) {
      oracle.find().forEach(t -> transaction.add(t.getSubject(), t.getPredicate(), t.getObject()));
      transaction.commit();
    }
    snapshot = cairn.snapshot();
  }

  @AfterAll
  static void close() {
    snapshot.close();
    cairn.close();
  }

  @Test
  void answersTreesAndCyclesAsJenaDoes() {
    Random random = new Random(2);
    int answered = 0;
    int rounds = 2 * Thorough.seeds(30, 300);
    for (int round = 0; round < rounds; round++) {
      String query =
          PREFIX
              + (round % 3 == 0 ? "SELECT " : "SELECT DISTINCT ")
              + (round % 4 == 0 ? "?v0 ?v1" : "?v" + random.nextInt(3))
              + pattern(random);
      Multiset<Map<Var, Node>> expected = Oracle.rows(QueryExec.graph(oracle).query(query).build());

      assertThat(Oracle.rows(snapshot.query(query)).equals(expected)).as(query).isTrue();
      Multiset<Map<Var, Node>> some = Oracle.rows(snapshot.query(query + " LIMIT 7"));
      assertThat(some).as(query).hasSize(Math.min(7, expected.size()));
      assertThat(some).allMatch(row -> some.count(row) <= expected.count(row));
      answered += expected.isEmpty() ? 0 : 1;
    }
    assertThat(answered).isGreaterThan(rounds / 2);
  }

  private static String pattern(Random random) {
    StringBuilder text = new StringBuilder(" { ");
    int variables = 3 + random.nextInt(2);
    for (int v = 1; v < variables + random.nextInt(2); v++) {
      String known = "?v" + random.nextInt(Math.min(v, variables));
      String next = "?v" + (v < variables ? v : random.nextInt(variables));
      String relation = " :p" + random.nextInt(3) + " ";
      text.append(random.nextBoolean() ? known + relation + next : next + relation + known);
      text.append(" . ");
    }
    for (int types = random.nextInt(4); types > 0; types--) {
      text.append("?v%d a :C%d . ".formatted(random.nextInt(2), random.nextInt(3)));
    }
    return text.append('}').toString();
  }

  @Test
  void anAbortOrACloseEndsIt() {
    try (QueryExec execution = snapshot.query(ALL)) {
      RowSet rows = execution.select();
      rows.next();
      execution.abort();
      assertThatThrownBy(rows::next).isInstanceOf(QueryCancelledException.class);
    }
    QueryExec early = snapshot.query(ALL);
    early.abort();
    assertThatThrownBy(early::select).isInstanceOf(QueryCancelledException.class);
    early.close();
    assertThat(early.isClosed()).isTrue();
    assertThatThrownBy(early::select).isInstanceOf(QueryExecException.class);
  }

  @Test
  void knowsItsQueryAndItsForm() {
    try (QueryExec execution = snapshot.query(ALL)) {
      assertThat(execution.getQuery().getResultVars()).containsExactly("a");
      assertThatThrownBy(execution::ask).isInstanceOf(QueryExecException.class);
      assertThat(execution.select().stream()).hasSize(INDIVIDUALS);
    }
  }
}
