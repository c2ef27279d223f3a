package io.cairn.internal.query.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Answers that follow from the standard, where Jena's own are wrong and so cannot be the oracle.
 */
class StandardAnswersTest {
  private static final String PREFIX = "PREFIX : <http://example.org/> ";

  @TempDir static Path folder;
  private static Cairn cairn;

  @BeforeAll
  static void open() {
    cairn = Cairn.open(folder);
    cairn.update(
        PREFIX + "INSERT DATA { :a :n 1; :p :b, :c . :b :n 2; :p :c; :q :d . :c :n 3; :q :d }");
  }

  @AfterAll
  static void close() {
    cairn.close();
  }

  private static List<String> numbers(String select) {
    try (Snapshot snapshot = cairn.snapshot();
        QueryExec query = snapshot.query(PREFIX + select)) {
      return query.select().stream().map(row -> row.get("n").getLiteralLexicalForm()).toList();
    }
  }

  @Test
  void distinctIgnoresPathsAndBlankNodesAlsoUnderALimit() {
    for (String hidden : List.of(":p/:q ?o", ":p []", ":p [ :q ?o ]")) {
      String ordered = "SELECT DISTINCT * { ?s :n ?n; " + hidden + " } ORDER BY ?n";
      assertThat(numbers(ordered + " LIMIT 5")).as(hidden).containsExactly("1", "2");
      assertThat(numbers(ordered + " LIMIT 1 OFFSET 1")).as(hidden).containsExactly("2");
      assertThat(numbers(ordered + " LIMIT 0")).as(hidden).isEmpty();
    }
  }

  @Test
  void distinctIgnoresTheBlankNodesOfASubSelect() {
    for (String hidden : List.of(":p []", ":p+ [ :q ?o ]")) {
      String where = " { ?s :n ?m; " + hidden + " } ";
      assertThat(numbers("SELECT ?n { SELECT (?m AS ?n) { SELECT DISTINCT *" + where + "} }"))
          .as(hidden)
          .containsExactlyInAnyOrder("1", "2");
      assertThat(numbers("SELECT ?n { SELECT (COUNT(DISTINCT *) AS ?n)" + where + "}"))
          .as(hidden)
          .containsExactly("2");
    }
  }

  @Test
  void anErrorInBindLeavesItsVariableUnbound() {
    assertThat(numbers("SELECT * { :a :n ?n BIND (STRLANG('a', '!') AS ?x) FILTER (!BOUND(?x)) }"))
        .containsExactly("1");
  }
}
