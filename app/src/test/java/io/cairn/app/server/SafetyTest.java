package io.cairn.app.server;

import static io.cairn.app.server.Served.expect;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The guards and the limits. All that a request here names is a mock on loopback, or a temporary
 * file.
 */
class SafetyTest {
  private static final String INSERT = "INSERT DATA { <urn:a> <urn:p> 1 }";
  private static final String TOKEN = "0123456789abcdef";
  private static final String COUNT_FOREVER = "SELECT (COUNT(*) AS ?count) " + Served.ENDLESS;

  @TempDir Path folder;

  private Served serve(ServerSettings.Access access, ServerSettings.Limits limits) {
    return new Served(folder.resolve("index"), access, limits);
  }

  private static void assertUnchanged(Served served) {
    assertThat(served.cairn.statistics().statements()).isEqualTo(17);
  }

  @Test
  void isReadOnlyByDefault() {
    try (Served served = serve(Served.READ_ONLY, Served.ROOMY)) {
      assertThat(expect(403, served.update(INSERT))).contains("--writable");
      for (String method : List.of("PUT", "POST", "DELETE", "PATCH")) {
        expect(403, served.send(method, served.url("data", "default", ""), ""));
      }
      expect(403, served.send("POST", served.url("patch"), ""));
      assertUnchanged(served);
    }
  }

  @Test
  void letsNoOtherSiteOrMachineWrite() throws IOException {
    ServerSettings.Access access =
        new ServerSettings.Access(
            true, null, Set.of("cairn.test"), Set.of("https://friend.test"), false, false);
    try (Served served = serve(access, Served.ROOMY)) {
      for (String origin :
          List.of("https://other.test", "https://friend.test", "null", "http://127.0.0.1:1")) {
        expect(403, served.update(INSERT, "Origin", origin));
      }
      expect(403, served.update(INSERT, "Sec-Fetch-Site", "cross-site"));
      expect(403, served.update(INSERT, "X-Forwarded-For", "127.0.0.2"));
      assertThat(served.raw("DELETE", served.url("data", "default", ""), "cairn.test"))
          .startsWith("HTTP/1.1 403")
          .contains("token");
      assertUnchanged(served);
      expect(204, served.update(INSERT, "Origin", served.url("").replaceFirst("/$", "")));

      assertThat(served.raw("GET", served.url("data"), "rebound.test"))
          .startsWith("HTTP/1.1 403")
          .contains("--allow-host");
      assertThat(served.raw("GET", served.url("data"), "cairn.test")).startsWith("HTTP/1.1 200");
      expect(403, served.send("GET", served.url("data"), "", "Origin", "https://other.test"));
      assertThat(
              served
                  .send("GET", served.url("data"), "", "Origin", "https://friend.test")
                  .headers()
                  .firstValue("Access-Control-Allow-Origin"))
          .contains("https://friend.test");
    }
  }

  @Test
  void demandsItsTokenOfEveryWrite() {
    try (Served served =
        serve(
            new ServerSettings.Access(true, TOKEN, Set.of(), Set.of(), false, false),
            Served.ROOMY)) {
      expect(401, served.update(INSERT));
      expect(401, served.update(INSERT, "Authorization", "Bearer " + TOKEN + "0"));
      assertUnchanged(served);
      expect(204, served.update(INSERT, "Authorization", "Bearer " + TOKEN));
      expect(
          204,
          served.update(
              INSERT,
              "Authorization",
              "Basic " + Base64.getEncoder().encodeToString(("me:" + TOKEN).getBytes(UTF_8))));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void reachesOtherServersAndFilesOnlyIfAllowed(boolean allowed) throws IOException {
    AtomicInteger calls = new AtomicInteger();
    HttpServer mock =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    mock.createContext(
        "/",
        call -> {
          calls.incrementAndGet();
          call.getResponseHeaders().set("Content-Type", "text/tab-separated-values");
          call.sendResponseHeaders(200, 0);
          call.getResponseBody().write("?v\n42\n".getBytes(UTF_8));
          call.close();
        });
    mock.start();
    String remote = "http://127.0.0.1:" + mock.getAddress().getPort() + "/";
    URI file = Files.writeString(folder.resolve("local.nt"), "<urn:a> <urn:p> <urn:b> .\n").toUri();
    try (Served served =
        serve(
            new ServerSettings.Access(true, null, Set.of(), Set.of(), allowed, allowed),
            Served.ROOMY)) {
      assertThat(served.rows("SELECT * FROM <" + remote + "> FROM <" + file + "> { ?s ?p ?o }"))
          .isEmpty();
      expect(allowed ? 400 : 403, served.update("LOAD <" + remote + ">"));
      expect(
          400,
          served.send(
              "POST",
              served.url("data"),
              "{\"@context\": \"" + remote + "\", \"@id\": \"urn:a\"}",
              "Content-Type",
              "application/ld+json"));
      assertThat(calls).hasValue(0);

      String service = "SERVICE <" + remote + "> { ?s ?p ?v }";
      if (allowed) {
        assertThat(served.rows("SELECT ?v { " + service + " }")).containsExactly("42");
        expect(204, served.update("LOAD <" + file + ">"));
        assertThat(served.rows("SELECT ?o { <urn:a> ?p ?o }")).containsExactly("urn:b");
      } else {
        assertThat(
                expect(
                    400,
                    served.get("sparql", "query", "ASK { FILTER EXISTS { " + service + " } }")))
            .contains("SERVICE is not enabled");
        expect(400, served.update("INSERT { <urn:a> <urn:p> ?v } WHERE { " + service + " }"));
        expect(403, served.update("LOAD <" + file + ">"));
        expect(204, served.update("LOAD SILENT <" + file + ">"));
        assertThat(calls).hasValue(0);
        assertUnchanged(served);
      }
    } finally {
      mock.stop(0);
    }
  }

  @Test
  void stopsWhatRunsOutOfTimeAndSaysSo() throws IOException {
    try (Served served = serve(Served.WRITABLE, Served.ROOMY)) {
      assertThat(expect(503, served.get("sparql", "query", COUNT_FOREVER, "timeout", "0.1")))
          .contains("ran out of time");
      expect(
          503,
          served.send(
              "POST",
              served.url("update", "timeout", "0.2"),
              INSERT + " ; INSERT { <urn:a> <urn:p> ?count } WHERE { " + COUNT_FOREVER + " }",
              "Content-Type",
              "application/sparql-update"));
      assertUnchanged(served);
      expect(204, served.update(INSERT));

      String rowsThenFailure =
          "SELECT * { { SELECT * "
              + Served.ENDLESS
              + " LIMIT 2000 } UNION { ?x cairn:matches ?unbound } }";
      String url = served.url("sparql", "query", rowsThenFailure, "format", "csv");
      assertThatThrownBy(() -> served.send("GET", url, ""))
          .isInstanceOf(UncheckedIOException.class);
      assertThat(served.raw("GET", url, "localhost"))
          .startsWith("HTTP/1.1 200")
          .contains("ERROR: this result is incomplete");
      served.awaitMetric("cairn_requests_running 0.0");
    }
  }

  @Test
  void refusesWhenBusyAndStopsWhenTheClientLeaves() throws IOException {
    try (Served served =
        serve(Served.READ_ONLY, new ServerSettings.Limits(Duration.ofMinutes(5), 100, 1, 1))) {
      String url = served.url("sparql", "query", COUNT_FOREVER);
      Socket working = served.open("GET", url, "localhost");
      served.awaitMetric("cairn_requests_running 1.0");
      Socket waiting = served.open("GET", url, "localhost");
      served.awaitMetric("cairn_requests_waiting 1.0");
      assertThat(expect(503, served.get("search"))).contains("busy");
      expect(200, served.get("health"));

      waiting.close();
      served.awaitMetric("cairn_requests_waiting 0.0");
      working.close();
      served.awaitMetric("cairn_requests_running 0.0");
      expect(200, served.get("search"));
    }
  }

  @Test
  void limitsTheBodyHoweverItIsSent() throws IOException {
    try (Served served =
        serve(Served.WRITABLE, new ServerSettings.Limits(Duration.ofMinutes(1), 100, 1, 1))) {
      String statement = "<urn:a> <urn:p> '" + "x".repeat(100) + "' .";
      expect(413, served.update("INSERT DATA { " + statement + " }"));
      assertThat(
              served.raw(
                  "PUT",
                  served.url("data", "default", ""),
                  "localhost",
                  "Content-Type: text/turtle",
                  "Transfer-Encoding: chunked",
                  "",
                  Integer.toHexString(statement.length()),
                  statement,
                  "0",
                  "",
                  ""))
          .startsWith("HTTP/1.1 413");
      assertUnchanged(served);
    }
  }
}
