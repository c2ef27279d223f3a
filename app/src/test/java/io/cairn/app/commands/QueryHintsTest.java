package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.app.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QueryHintsTest {
  @TempDir static Path index;

  @BeforeAll
  static void load() {
    String data =
        """
        @prefix : <urn:x:> .
        :lamp a :Lamp ; :name "brass lamp" ; <urn:cairn:mine> 1 .
        :g { :desk a :Desk ; :width 2 }
        """;
    Run.withInput(data, "load", index, "-").succeeds();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          ASK { ?x cairn:match "brass" } => no predicate cairn:match; the nearest is cairn:matches
          ASK { ?x :name/cairn:serch "brass" } => the nearest is cairn:search
          ASK { FILTER NOT EXISTS { ?x text:querry "brass" } } => the nearest is text:query
          ASK { ?x :name ?n FILTER cairn:contians(?n, "b") } => cairn:contians, so its calls have no value; the nearest is CONTAINS
          ASK { ?x :name ?n FILTER cairn:matches(?n, "b") } => cairn:matches is a predicate, not a function
          SELECT (SUM(xsd:integr(?n)) AS ?s) { ?x :name ?n } => the nearest is xsd:integer
          SELECT * { { SELECT * { ?x :name ?n } ORDER BY :frobnicate(?n) } } => no function :frobnicate
          SELECT * { ?x :nme ?n } => no statement has the predicate :nme
          DESCRIBE ?x { ?x a :Lmp } => no statement has the class :Lmp
          CONSTRUCT WHERE { ?x :width ?n } => only named graphs have the predicate :width; use --union
          ASK { ?x a :Desk } => only named graphs have the class :Desk
          ASK { GRAPH :h { ?x :width ?n } } => there is no graph :h
          ASK FROM :h { ?x :width ?n } => there is no graph :h
          """)
  void namesTheSlip(String query, String hint) {
    assertThat(cairn("query", index, query).succeeds().err()).contains(hint).hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ASK { ?x cairn:matches 'steel' }",
        "ASK { (?x ?score) cairn:search 'steel' }",
        "ASK { ?x cairn:mine 2 }",
        "ASK { GRAPH ?g { ?x :width 3 } }",
        "SELECT * { ?x :name ?n OPTIONAL { ?x :absent ?y } }",
        "ASK { FILTER (xsd:integer('1') = <http://jena.apache.org/ARQ/function#sqrt>(4)) }"
      })
  void saysNothingWithoutOne(String query) {
    assertThat(cairn("query", index, query).succeeds().err()).isEmpty();
  }

  @Test
  void pointsToTheUnionWhereAllDataIsInNamedGraphs(@TempDir Path named) {
    Run.withInput("<u:lamp> <u:p> 1 .", "load", named, "-", "--graph", "u:g").succeeds();
    String query = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }";
    assertThat(cairn("query", named, query).succeeds().err()).contains("--union");
    assertThat(cairn("query", named, query, "--union").succeeds().err()).isEmpty();
    assertThat(cairn("query", named, "ASK { GRAPH ?g { ?s ?p ?o } }").succeeds().err()).isEmpty();
    assertThat(
            cairn("update", named, "--sparql", "DELETE WHERE { ?x cairn:match 'lamp' }")
                .succeeds()
                .err())
        .contains("the nearest is cairn:matches");
  }
}
