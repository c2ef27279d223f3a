package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.pfunction.PropertyFunctionRegistry;
import org.apache.jena.sparql.pfunction.library.assign;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A parameter acts as its value would in the text, and a text that is kept acts as a fresh one. */
class PreparedQueryTest {
  private static final String PREFIX = "PREFIX : <http://example.org/> ";

  @TempDir static Path folder;
  private static Cairn cairn;
  private static Snapshot snapshot;

  @BeforeAll
  static void load() {
    cairn = Cairn.open(folder);
    cairn.update(
        PREFIX
            + "INSERT DATA { :a :p :b, :c ; :n 1 ; :t 'red fox' . :b :p :c ; :n 2 ; :t 'red owl' . :c a :a ; :n 3 . GRAPH :a { :b :q :c } }");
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
        "SELECT ?o { $v :p ?o }",
        "SELECT ?s { ?s ?p $v }",
        "SELECT ?s ?o { ?s $v ?o }",
        "SELECT ?s { ?s a $v }",
        "SELECT ?o { $v :p* ?o }",
        "SELECT ?s { GRAPH $v { ?s ?p ?o } }",
        "SELECT ?s ?n { ?s :n ?n FILTER (?n > $v || ?s = $v) } ORDER BY ?n LIMIT 2",
        "SELECT ?s ?o { ?s :n ?n OPTIONAL { ?s :p ?o FILTER (?o != $v) } }",
        "SELECT ?s { ?s :n ?n FILTER NOT EXISTS { $v :p ?s } }",
        "SELECT ?k { { SELECT (COUNT(*) AS ?k) { $v :p ?o } } }",
        "SELECT (COUNT(*) AS ?k) { $v :p ?o }",
        "SELECT DISTINCT ?w { ?s :p ?o BIND ($v AS ?w) }",
        "SELECT ?s { ?s :n ?n MINUS { ?s :p $v } }",
        "SELECT ?s { ?s :n ?n MINUS { $v :p ?o } }",
        "SELECT ?s { { $v :p ?s } UNION { ?s :n $v } }"
      })
  void takesAValueWhereverTheVariableStands(String text) {
    PreparedQuery query = snapshot.prepare(PREFIX + text);
    for (Node value :
        List.of(iri("a"), iri("c"), iri("p"), iri("absent"), NodeValue.makeInteger(2).asNode())) {
      if (value.isURI() || !text.matches(".*(\\?s \\$v|GRAPH).*")) {
        assertThat(Oracle.rows(snapshot.query(query.with("v", value))))
            .as("%s", value)
            .isEqualTo(
                Oracle.rows(snapshot.query(PREFIX + text.replace("$v", NodeFmtLib.strNT(value)))));
      }
    }
  }

  @Test
  void servesEveryFormAndAnySnapshot() {
    PreparedQuery construct =
        snapshot
            .prepare(PREFIX + "CONSTRUCT { ?o :from $v ; :mark $m } { $v :p ?o }")
            .with("v", iri("b"))
            .with("m", iri("x"));
    for (int round = 0; round < 2; round++) {
      try (Snapshot later = cairn.snapshot();
          QueryExec query = later.query(construct)) {
        assertThat(query.construct().find().toList())
            .containsExactlyInAnyOrder(
                Triple.create(iri("c"), iri("from"), iri("b")),
                Triple.create(iri("c"), iri("mark"), iri("x")));
      }
    }
    try (QueryExec query = snapshot.query(snapshot.prepare("DESCRIBE $v").with("v", iri("c")))) {
      assertThat(query.describe().size()).isEqualTo(2);
    }
    PreparedQuery ask = snapshot.prepare(PREFIX + "ASK { :a cairn:matches $words }");
    for (String words : List.of("fox", "owl", "\" } #")) {
      try (QueryExec query =
          snapshot.query(ask.with("words", NodeFactory.createLiteralString(words)))) {
        assertThat(query.ask()).isEqualTo(words.equals("fox"));
      }
    }
  }

  @Test
  void refusesAnUnknownVariableAndAVariableAsValue() {
    PreparedQuery query = snapshot.prepare("SELECT * { ?s ?p ?o }");
    assertThatThrownBy(() -> query.with("x", iri("a")))
        .isInstanceOf(CairnException.class)
        .hasMessage("the query has no variable named x");
    assertThatThrownBy(() -> query.with("s", Var.alloc("o")))
        .isInstanceOf(CairnException.class)
        .hasMessageContaining("must be an RDF term");
  }

  @Test
  void aKeptTextIgnoresChangesToItsQueryAndHeedsNewFunctions() {
    String text = PREFIX + "SELECT ?o { ?o :late 7 }";
    try (QueryExec first = snapshot.query(text)) {
      first.getQuery().setLimit(0);
      assertThat(first.select().hasNext()).isFalse();
    }
    PropertyFunctionRegistry.get().put(iri("late").getURI(), assign.class);
    try {
      assertThat(Oracle.rows(snapshot.query(text))).hasSize(1);
    } finally {
      PropertyFunctionRegistry.get().remove(iri("late").getURI());
    }
  }
}
