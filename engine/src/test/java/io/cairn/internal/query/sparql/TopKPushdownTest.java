package io.cairn.internal.query.sparql;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A top-k by score stops early, and is the start of the whole order. */
class TopKPushdownTest {
  private static final String PREFIX = "PREFIX : <http://example.org/> ";

  @TempDir static Path folder;
  private static Cairn cairn;
  private static Snapshot snapshot;

  @BeforeAll
  static void load() {
    Random random = new Random(1);
    cairn = Cairn.open(folder);
    try (Transaction transaction = cairn.begin()) {
      for (int i = 0; i < 3000; i++) {
        String text = "fox ".repeat(1 + random.nextInt(5)) + "hen ".repeat(random.nextInt(40));
        transaction.add(iri("i" + i), iri("text"), NodeFactory.createLiteralString(text));
        while (random.nextBoolean()) {
          transaction.add(iri("i" + i), iri("p"), iri("i" + random.nextInt(3000)));
        }
      }
      transaction.commit();
    }
    snapshot = cairn.snapshot();
  }

  @AfterAll
  static void close() {
    snapshot.close();
    cairn.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(?x ?s) cairn:search 'fox'",
        "(?x ?s) text:query 'fox'",
        "(?x ?s) cairn:search 'fox' . ?x :p ?y . ?y :p ?z",
        "(?x ?s) cairn:search 'fox' OPTIONAL { ?x :p ?y } FILTER (?s < 0.25)",
        "(?x ?s) cairn:search 'fox' MINUS { ?x :p ?y }",
        "(?x ?s) cairn:search 'fox' { ?x :p ?y } UNION { ?y :p ?x }",
        "(?y ?t) cairn:search 'hen' . (?y ?s) cairn:search 'fox' BIND (?y AS ?x)",
        "?x :p ?y . (?x ?s) cairn:search 'fox'",
        "{ (?x ?s) cairn:search 'hen' } UNION { (?x ?s) cairn:search 'fox' }"
      })
  void isTheStartOfTheWholeOrder(String pattern) {
    for (String select : List.of("SELECT ?x ?s", "SELECT DISTINCT ?x ?s")) {
      String query = PREFIX + select + " { " + pattern + " } ORDER BY DESC(?s)";
      assertThat(column(query + " OFFSET 10 LIMIT 30", "x"))
          .isEqualTo(column(query, "x").subList(10, 40));
      assertThat(column(query + " DESC(?x) OFFSET 5 LIMIT 35", "x"))
          .isEqualTo(column(query + " DESC(?x)", "x").subList(5, 40));
    }
  }

  @Test
  void joinsOnlyTheBest() {
    String query = PREFIX + "SELECT * { (?x ?s) cairn:search 'fox' . ?x :text ?t } ORDER BY ";
    assertThat(snapshot.explain(query + "DESC(?s) LIMIT 10"))
        .containsPattern("match .* \\d\\d +[\\d,.]+\n");
    assertThat(snapshot.explain(query + "?s LIMIT 10"))
        .containsPattern("match .* 3,000 +[\\d,.]+\n");
  }

  private static List<Node> column(String query, String variable) {
    try (QueryExec execution = snapshot.query(query)) {
      return execution.select().stream().map(row -> row.get(variable)).toList();
    }
  }
}
