package io.cairn.app.server;

import static io.cairn.app.server.Served.EX;
import static io.cairn.app.server.Served.expect;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ObjectArrays;
import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.rdfconnection.RDFConnectionRemote;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.sparql.SPARQLRepository;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The protocols and the JSON API, as their clients use them. */
class ProtocolTest {
  private static final String FILMS = "SELECT ?x { ?x a <http://example.org/Film> }";
  private static final String[] TURTLE = {"Content-Type", "text/turtle"};

  @TempDir static Path folder;
  private static Served served;

  @BeforeAll
  static void start() {
    served = new Served(folder, Served.WRITABLE, Served.ROOMY);
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @AfterEach
  void dropNamedGraphs() {
    served.cairn.update("DROP NAMED");
  }

  @Test
  void warnsOfAnUnknownNameInAHeader() {
    assertThat(
            served
                .get("sparql", "query", "ASK { ?x cairn:mätch 'space' }")
                .headers()
                .allValues("Cairn-Warning"))
        .containsExactly("there is no predicate cairn:m?tch; the nearest is cairn:matches");
    assertThat(
            served
                .update("DELETE WHERE { ?x cairn:match 'space' }")
                .headers()
                .allValues("Cairn-Warning"))
        .hasSize(1);
    assertThat(served.get("sparql", "query", FILMS).headers().allValues("Cairn-Warning")).isEmpty();
  }

  @Test
  void servesJenasClient() {
    Model model =
        RDFParser.fromString("<urn:a> <urn:p> 'é', [ <urn:q> 01 ] .", Lang.TURTLE).toModel();
    try (RDFConnection jena =
        RDFConnectionRemote.service(served.url(""))
            .queryEndpoint("sparql")
            .updateEndpoint("update")
            .gspEndpoint("data")
            .build()) {
      List<String> films = new ArrayList<>();
      jena.querySelect(FILMS, row -> films.add(row.getResource("x").getLocalName()));
      assertThat(films).containsExactlyInAnyOrder("Alien", "Aliens", "Titanic");
      assertThat(jena.queryDescribe("DESCRIBE <" + EX + "Titanic>").size()).isEqualTo(3);

      jena.put("urn:g", model);
      assertThat(jena.fetch("urn:g").isIsomorphicWith(model)).isTrue();
      jena.update("COPY <urn:g> TO <urn:h>");
      assertThat(
              jena.queryConstruct("CONSTRUCT FROM <urn:h> WHERE { ?s ?p ?o }")
                  .isIsomorphicWith(model))
          .isTrue();
      assertThat(jena.fetchDataset().getNamedModel("urn:h").size()).isEqualTo(3);
      jena.delete("urn:g");
      assertThat(jena.queryAsk("ASK { GRAPH <urn:g> { ?s ?p ?o } }")).isFalse();
    }
  }

  @Test
  void servesRdf4jsClient() {
    SPARQLRepository repository = new SPARQLRepository(served.url("sparql"), served.url("update"));
    try (RepositoryConnection rdf4j = repository.getConnection()) {
      assertThat(QueryResults.asList(rdf4j.prepareTupleQuery(FILMS).evaluate())).hasSize(3);
      var graph = Values.iri("urn:g");
      rdf4j.add(graph, graph, Values.literal("né \"x\"", "fr"), graph);
      assertThat(QueryResults.asModel(rdf4j.getStatements(null, null, null, graph)).objects())
          .containsExactly(Values.literal("né \"x\"", "fr"));
      rdf4j.clear(graph);
      assertThat(rdf4j.hasStatement(graph, null, null, true, graph)).isFalse();
    } finally {
      repository.shutDown();
    }
  }

  @Test
  void servesCurl(@TempDir Path downloads) throws IOException, InterruptedException {
    assertThat(
            curl(
                "-X",
                "PUT",
                "-H",
                "Content-Type: text/turtle",
                "--data-binary",
                "<urn:a> <urn:p> 7 .",
                served.url("data", "graph", "urn:g")))
        .isEqualTo("{\"added\":1,\"removed\":0}\n");
    assertThat(
            curl(
                "-H",
                "Accept: text/csv",
                "--data-urlencode",
                "query=SELECT ?o { ?s ?p ?o }",
                "-d",
                "default-graph-uri=urn:g",
                served.url("sparql")))
        .isEqualTo("o\r\n7\r\n");
    String cutShort =
        curl(
            "-o",
            downloads.resolve("rows.csv").toString(),
            "-w",
            "%{exitcode}",
            served.url(
                "sparql",
                "query",
                "SELECT ?a " + Served.ENDLESS,
                "timeout",
                "0.3",
                "format",
                "csv"));
    assertThat(cutShort)
        .as("a partial transfer, a reset, or an error status")
        .isIn("18", "56", "22");
  }

  private static String curl(String... arguments) throws IOException, InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(
                  ObjectArrays.concat(
                      new String[] {"curl", "-sf", "--noproxy", "*"}, arguments, String.class))
              .start();
    } catch (IOException e) {
      return Assumptions.abort("curl is not installed");
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return output;
  }

  @Test
  void writesEachSyntaxSoThatItReadsBack() {
    Graph expected = served.cairn.asDataset().getDefaultGraph();
    for (Lang syntax : ContentNegotiation.TRIPLES) {
      String body =
          expect(
              200,
              served.send(
                  "GET",
                  served.url("data", "default", ""),
                  "",
                  "Accept",
                  "image/png, " + syntax.getHeaderString() + ";q=0.5"));
      assertThat(RDFParser.fromString(body, syntax).toGraph().find().toSet())
          .as(syntax.getName())
          .isEqualTo(expected.find().toSet());
    }
    for (Lang syntax : ContentNegotiation.ROWS) {
      String body =
          expect(
              200,
              served.send(
                  "POST",
                  served.url("sparql"),
                  FILMS,
                  "Content-Type",
                  "application/sparql-query",
                  "Accept",
                  syntax.getHeaderString()));
      assertThat(
              ResultSetFormatter.consume(
                  ResultSetMgr.read(new ByteArrayInputStream(body.getBytes(UTF_8)), syntax)))
          .isEqualTo(3);
    }
  }

  @Test
  void keepsGraphsAsTheProtocolSays() {
    String graph = served.url("data", "graph", EX + "g");
    expect(404, served.send("GET", graph, ""));
    expect(201, served.send("PUT", graph, "<a> <p> 1, 2 .", TURTLE));
    expect(200, served.send("PUT", graph, "<a> <p> 2 .", TURTLE));
    expect(200, served.send("POST", graph, "<a> <p> 3 .", TURTLE));
    expect(200, served.send("HEAD", graph, ""));
    expect(
        200,
        served.send(
            "PATCH",
            graph,
            "TX .\nD <" + EX + "a> <" + EX + "p> 2 .\nA <" + EX + "a> <" + EX + "p> 4 .\nTC .\n",
            "Content-Type",
            "application/rdf-patch"));
    assertThat(expect(400, served.send("PUT", graph, "<a> <p> 5 .\n<a> <p> .", TURTLE)))
        .contains("the request:2");
    expect(400, served.send("PUT", served.url("data", "grpah", EX + "g"), "<a> <p> 5 .", TURTLE));
    assertThat(served.rows("SELECT ?o { GRAPH ex:g { ex:a ex:p ?o } }"))
        .containsExactlyInAnyOrder("3", "4");

    expect(
        204,
        served.send(
            "POST",
            served.url("update", "using-graph-uri", EX + "g"),
            "update=INSERT+{GRAPH+ex:h+{?s+?p+?o}}+WHERE+{?s+?p+?o}",
            "Content-Type",
            Exchange.FORM));
    expect(200, served.send("DELETE", graph, ""));
    expect(404, served.send("DELETE", graph, ""));
    assertThat(served.rows("SELECT ?g { GRAPH ?g { ?s ?p ?o } }"))
        .containsExactly(EX + "h", EX + "h");
  }

  @Test
  void saysWhatIsWrongWithARequest() {
    assertThat(expect(400, served.get("sparql", "query", "SELECT { }"))).contains("line 1");
    assertThat(expect(400, served.get("sparql"))).contains("query is missing");
    assertThat(expect(400, served.get("sparql", "query", "SELECT * { ?x cairn:matches ?y }")))
        .contains("string of words");
    expect(400, served.get("sparql", "query", "ASK {}", "query", "ASK {}"));
    expect(400, served.get("sparql", "query", "ASK {}", "timeout", "soon"));
    expect(
        400,
        served.send(
            "POST",
            served.url("sparql"),
            "query=ASK" + "{".repeat(50_000) + "}".repeat(50_000),
            "Content-Type",
            Exchange.FORM));
    expect(
        400, served.send("POST", served.url("sparql"), "query=%ff", "Content-Type", Exchange.FORM));
    expect(400, served.get("search", "limit", "-1"));
    expect(400, served.get("search", "step", "[\"type\"]"));
    expect(400, served.get("connect"));
    expect(404, served.get("entity", "iri", "urn:absent"));
    expect(404, served.get("page/absent.js"));
    expect(405, served.get("update", "update", "CLEAR ALL"));
    expect(406, served.get("sparql", "query", "ASK {}", "format", "ttl"));
    expect(415, served.send("POST", served.url("sparql"), "ASK {}", "Content-Type", "text/plain"));
    expect(
        415,
        served.send(
            "PUT", served.url("data", "default", ""), "", "Content-Type", "application/n-quads"));
  }

  @Test
  void keepsAnUploadToTheGraphThatItNames() {
    String[] type = {"Content-Type", "application/ld+json"};
    String statement = "{'@id': 'urn:a', 'urn:p': 'x'}".replace('\'', '"');
    String named = "{\"@id\": \"urn:other\", \"@graph\": [" + statement + "]}";
    expect(201, served.send("PUT", served.url("data", "graph", "urn:g"), statement, type));
    expect(400, served.send("PUT", served.url("data", "graph", "urn:g"), named, type));
    expect(400, served.send("POST", served.url("data", "default", ""), named, type));
    assertThat(served.rows("SELECT ?g { GRAPH ?g { ?s ?p ?o } }")).containsExactly("urn:g");
    expect(200, served.send("POST", served.url("data"), named, type));
    expect(200, served.get("data", "graph", "urn:other"));
  }

  @Test
  void readsAnUploadInTheCharsetThatItDeclares() throws IOException {
    assertThat(putInLatin1("text/turtle")).startsWith("HTTP/1.1 400").contains("Content-Type");
    assertThat(putInLatin1("text/turtle; charset=none")).startsWith("HTTP/1.1 415");
    assertThat(putInLatin1("text/turtle; charset=ISO-8859-1")).startsWith("HTTP/1.1 201");
    assertThat(served.rows("SELECT ?o { GRAPH <urn:g> { ?s ?p ?o } }")).containsExactly("café");
  }

  private static String putInLatin1(String type) throws IOException {
    byte[] body = "<urn:a> <urn:p> 'café' .".getBytes(ISO_8859_1);
    String url = served.url("data", "graph", "urn:g");
    try (Socket socket =
        served.open(
            "PUT",
            url,
            "localhost",
            "Content-Type: " + type,
            "Content-Length: " + body.length,
            "",
            "")) {
      socket.getOutputStream().write(body);
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void explainsAQueryOnTheGraphsThatTheRequestNames() {
    served.cairn.update("INSERT DATA { GRAPH <urn:g> { <urn:a> <http://example.org/year> 1 } }");
    String query = "SELECT * { ?x ex:year ?year }";
    assertThat(expect(200, served.get("sparql", "query", query, "explain", "")).strip())
        .contains("ex:year")
        .containsPattern(" 2 +[\\d.]+$");
    assertThat(
            expect(
                    200,
                    served.get(
                        "sparql", "query", query, "explain", "", "default-graph-uri", "urn:g"))
                .strip())
        .containsPattern(" 1 +[\\d.]+$");
  }

  @Test
  void searchesNarrowsAndPivots() {
    JsonObject found = served.json("search", "q", "space", "facets", "true");
    assertThat(column(found, "hits", "label")).containsExactlyInAnyOrder("Alien", "Aliens");
    assertThat(column(found.getAsJsonObject("facets"), "concepts", "count")).containsExactly("2");
    assertThat(
            column(served.json("facets", "q", "space", "relation", EX + "year"), "values", "label"))
        .containsExactlyInAnyOrder("1979", "1986");

    String year =
        column(served.json("facets", "q", "marines", "relation", EX + "year"), "values", "term")
            .get(0);
    JsonObject pivoted =
        served.json(
            "search",
            "step",
            step("words", "space"),
            "step",
            step("out", EX + "year", year),
            "step",
            step("objects", EX + "director"),
            "step",
            step("subjects", EX + "director"));
    assertThat(column(pivoted, "hits", "iri"))
        .containsExactlyInAnyOrder(EX + "Aliens", EX + "Titanic");
    assertThat(served.rows(pivoted.get("sparql").getAsString()))
        .containsExactlyInAnyOrder(EX + "Aliens", EX + "Titanic");
  }

  @Test
  void suggestsDescribesAndConnects() {
    assertThat(column(served.json("suggest", "q", "sigo"), "suggestions", "label"))
        .containsExactly("Sigourney Weaver");
    JsonObject cameron = served.json("entity", "iri", EX + "James_Cameron", "limit", "1");
    assertThat(column(cameron, "incoming", "count")).containsExactly("2");
    assertThat(cameron.getAsJsonArray("incoming").get(0).getAsJsonObject().getAsJsonArray("values"))
        .hasSize(1);
    JsonObject best =
        served
            .json("connect", "q", "titanic", "q", "marines")
            .getAsJsonArray("answers")
            .get(0)
            .getAsJsonObject();
    assertThat(column(best, "nodes", "label")).contains("Titanic", "Aliens");
    assertThat(column(best, "edges", "label")).hasSize(2);
    assertThat(served.json("health").get("status").getAsString()).isEqualTo("ok");
    assertThat(expect(200, served.get("metrics")))
        .contains(
            "cairn_statements 17",
            "cairn_requests_seconds_count{route=\"/suggest\",status=\"200\"} 1");
  }

  private static String step(String... parts) {
    return new Gson().toJson(parts);
  }

  private static List<String> column(JsonObject object, String array, String field) {
    JsonArray rows = object.getAsJsonArray(array);
    return rows.asList().stream()
        .map(row -> row.getAsJsonObject().get(field).getAsString())
        .toList();
  }
}
