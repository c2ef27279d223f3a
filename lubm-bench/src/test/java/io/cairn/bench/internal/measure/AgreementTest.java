package io.cairn.bench.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.bench.internal.engines.AnswerFormat;
import io.cairn.bench.internal.engines.Endpoint.Request;
import io.cairn.bench.internal.measure.Agreement.Side;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.resultset.ResultsWriter;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Two in-memory graphs play the engines, and one of them is made to give a chosen answer. */
class AgreementTest {
  private static final String DATA =
      "<u:a> <u:p> 1 . <u:b> <u:p> 2 . <u:c> <u:p> 2 . <u:d> <u:p> 3 .";

  private static Agreement.Asker engine(String data) {
    Graph graph = RDFParser.fromString(data, Lang.TURTLE).toGraph();
    return request -> {
      var out = new ByteArrayOutputStream();
      try (QueryExec query = QueryExec.graph(graph).query(request.sparql()).build()) {
        ResultsWriter.create().lang(request.format().syntax()).write(out, query.select());
      }
      return out.toByteArray();
    };
  }

  private static @Nullable String difference(
      AnswerFormat format, String query, String columns, String rows, String data)
      throws IOException {
    var request = new Request("q", query, format);
    var given = new Request("q", "SELECT * { VALUES (" + columns + ") { " + rows + " } }", format);
    return Agreement.difference(
        request,
        new Side("One", engine(DATA), engine(DATA).ask(request)),
        new Side("Other", engine(data), engine(data).ask(given)));
  }

  private static @Nullable String subjects(AnswerFormat format, String modifiers, String names)
      throws IOException {
    return difference(
        format,
        "SELECT ?s { ?s <u:p> ?o } " + modifiers,
        "?s",
        names.replaceAll("\\w", "(<u:$0>)"),
        DATA);
  }

  @ParameterizedTest
  @EnumSource(names = {"CSV", "XML", "JSON"})
  void onlyRowsThatTieMayChangePlaces(AnswerFormat format) throws IOException {
    assertThat(subjects(format, "", "dcba")).isNull();
    assertThat(subjects(format, "", "dcb")).isEqualTo("One has 4 rows, and Other 3");
    assertThat(subjects(format, "", "dcbb")).contains("u:a", "u:b");
    for (String names : List.of("ab", "ac")) {
      assertThat(subjects(format, "ORDER BY ?o LIMIT 2", names)).isNull();
      assertThat(subjects(format, "ORDER BY (?o * 2) LIMIT 2", names)).isNull();
    }
    assertThat(subjects(format, "ORDER BY ?o LIMIT 2", "ad")).contains("Other has the row", "u:d");
    assertThat(subjects(format, "ORDER BY ?o LIMIT 2", "ba")).isNotNull();
    assertThat(subjects(format, "ORDER BY ?o OFFSET 2", "bd")).isNull();
    assertThat(subjects(format, "ORDER BY ?o OFFSET 2", "ad")).isNotNull();
    assertThat(subjects(format, "ORDER BY ?o", "acbd")).isNull();
    assertThat(subjects(format, "ORDER BY ?o", "acdb")).isNotNull();
    assertThat(subjects(format, "LIMIT 2", "db")).isNull();
    assertThat(subjects(format, "LIMIT 2", "dd")).isNotNull();
    assertThat(subjects(format, "LIMIT 2", "dz")).contains("u:z");
  }

  @ParameterizedTest
  @EnumSource(names = {"CSV", "JSON"})
  void numbersMayBeSpelledOtherwise(AnswerFormat format) throws IOException {
    String third = "SELECT (SUM(?o) / 3 AS ?n) { ?s ?p ?o }";
    assertThat(difference(format, third, "?n", "(2.66667e0)", DATA)).isNull();
    assertThat(difference(format, third, "?n", "(2.67)", DATA)).isNotNull();
    assertThat(difference(format, third, "?n", "(UNDEF)", DATA)).isNotNull();
    String large = "SELECT (SUM(?o) * 1000000 AS ?n) { ?s ?p ?o }";
    assertThat(difference(format, large, "?n", "(8e6)", DATA)).isNull();
    assertThat(difference(format, large, "?n", "(8000001)", DATA)).isNotNull();
  }

  @Test
  void aSubqueryMayChooseAmongItsTies() throws IOException {
    String query =
        "SELECT ?s { { SELECT ?s { ?s ?p ?o } ORDER BY ?o LIMIT 2 } FILTER (?s != <u:b>) }";
    for (String rows : List.of("(<u:a>)", "(<u:a>) (<u:c>)")) {
      assertThat(difference(AnswerFormat.XML, query, "?s", rows, DATA)).isNull();
    }
    assertThat(difference(AnswerFormat.XML, query, "?s", "(<u:z>)", DATA + "<u:z> <u:p> 0 ."))
        .isNotNull();
  }
}
