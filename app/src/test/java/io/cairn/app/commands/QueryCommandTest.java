package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.app.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.resultset.ResultsReader;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QueryCommandTest {
  private static final String DATA =
      """
      @prefix : <http://example.org/> .
      :a :name "Amélie" ; :knows :b .
      :b :name "花样年华" .
      :g { :c :name "Hidden" }
      :odd { <urn:\\u009B> :says "\\u001B[2J\\u0007\\n\\u202E" }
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
  void keepsControlCharactersFromTheTerminal() {
    Run run = cairn("query", index, "SELECT * { GRAPH :odd { ?s ?p ?o } }").succeeds();
    assertThat(run.lines()).hasSize(3);
    assertThat(run.out()).contains("[2J").doesNotContainPattern("[\\p{Cc}\\p{Cf}&&[^\\n]]");
  }

  @Test
  void writesEveryRowOfALongTable() {
    String query = "SELECT * { VALUES ?a { %1$s } VALUES ?b { %1$s } }".formatted(numbers(30));
    assertThat(cairn("query", index, query).lines()).hasSize(2 + 900).doesNotHaveDuplicates();
  }

  private static String numbers(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "tsv", "json", "xml"})
  void writesResultsThatJenaReads(String format) {
    Lang lang =
        Map.of(
                "csv", ResultSetLang.RS_CSV,
                "tsv", ResultSetLang.RS_TSV,
                "json", ResultSetLang.RS_JSON,
                "xml", ResultSetLang.RS_XML)
            .get(format);
    String rows = cairn("query", index, "SELECT ?n { :a :name ?n }", "--format", format).out();
    var read =
        ResultsReader.create().lang(lang).read(new ByteArrayInputStream(rows.getBytes(UTF_8)));
    assertThat(read.next().getLiteral("n").getString()).isEqualTo("Amélie");
    assertThat(read.hasNext()).isFalse();
    assertThat(cairn("query", index, "ASK { :a :knows :b }", "--format", format).out())
        .contains("true");
  }

  @Test
  void choosesAFormatThatFitsTheQuery() {
    assertThat(cairn("query", index, "ASK { :b :knows :a }")).isEqualTo(new Run(0, "false\n", ""));
    Graph described =
        RDFParser.fromString(cairn("query", index, "DESCRIBE :a").out(), Lang.TURTLE).toGraph();
    assertThat(described.size()).isEqualTo(2);
    cairn("query", index, "DESCRIBE :a", "--format", "csv").isWrongCall("DESCRIBE", "ttl, nt");
    cairn("query", index, "SELECT * {}", "--format", "nt").isWrongCall("SELECT", "csv");
  }

  @Test
  void constructsEachStatementOnce() {
    assertThat(cairn("query", index, "CONSTRUCT { ?s ?s ?s } { ?s ?p ?o }", "--format=nt").lines())
        .hasSize(2);
  }

  @Test
  void seesNamedGraphsOnlyInTheUnion() {
    String query = "ASK { ?x cairn:matches 'hidden' ; :name ?name }";
    assertThat(cairn("query", index, query).out()).isEqualTo("false\n");
    assertThat(cairn("query", index, query, "--union").out()).isEqualTo("true\n");
  }

  @Test
  void explainsInPlaceOfAnswering() {
    assertThat(cairn("query", index, "SELECT * { ?a :knows ?b . ?b :name ?n }", "--explain").out())
        .contains(":knows", "estimated", "actual")
        .doesNotContain("花样年华");
  }

  @Test
  void readsAQueryHoweverItWasSaved(@TempDir Path folder) throws IOException {
    String query = "ASK {\r\n ?x :name 'Amélie' }";
    Path file = Files.writeString(folder.resolve("q.rq"), query, UTF_16);
    assertThat(cairn("query", index, "--file", file).out()).isEqualTo("true\n");
    assertThat(Run.withInput(query, "query", index, "--file", "-").out()).isEqualTo("true\n");
    cairn("query", index, "--file", Files.writeString(file, "ASK {\n?")).fails("q.rq", "line 2");
  }

  @Test
  void stopsAtItsTimeout() {
    String endless =
        IntStream.range(0, 20)
            .mapToObj(i -> "?s%1$d ?p%1$d ?o%1$d .".formatted(i))
            .collect(Collectors.joining(" "));
    cairn("query", index, "SELECT (SUM(RAND()) AS ?n) { " + endless + " }", "--timeout", 0.1)
        .fails("out of time");
    cairn("query", index, "ASK {}", "--timeout", 0).isWrongCall("positive number");
  }

  @Test
  void refusesABadQuery() {
    cairn("query", index, "SELECT ?x {").fails("bad query", "line 1");
    cairn("query", index, "SELECT * { ?x nowhere:p ?y }").fails("nowhere:p");
    cairn("query", index, "SELECT * { ?x <http://jena.apache.org/ARQ/property#splitIRI> 1 }")
        .fails("query");
    cairn("query", index).isWrongCall("--file");
    cairn("query", index, "ASK {}", "--inference", "some").isWrongCall("--inference");
  }
}
