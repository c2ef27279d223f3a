package io.cairn.app;

import static io.cairn.app.Run.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryCommandTest {
  private static final String DATA =
      """
      @prefix : <http://example.org/> .
      :a :name "Amélie" ; :knows :b .
      :b :name "花样年华" .
      :g { :c :name "Hidden" }
      """;

  @TempDir static Path index;

  @BeforeAll
  static void load() {
    Run.withInput(DATA, "load", index, "-").succeeds();
  }

  @Test
  void alignsATableByTheWidthOfItsCharacters() {
    assertThat(cairn("query", index, "SELECT ?name ?x { ?x :name ?name } ORDER BY ?x").lines())
        .containsExactly("name        x", "----------  --", "\"Amélie\"    :a", "\"花样年华\"  :b");
  }

  @Test
  void refusesABadQuery() {
    cairn("query", index, "SELECT ?x {").fails("bad query", "line 1");
    cairn("query", index).isWrongCall("--file");
  }
}
