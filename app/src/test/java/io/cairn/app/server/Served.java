package io.cairn.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ObjectArrays;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.cairn.Cairn;
import io.cairn.Inference;
import io.cairn.Source;
import io.cairn.Transaction;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;

/** A server on loopback, over a few films. Closing it asserts that no request was its fault. */
final class Served implements AutoCloseable {
  static final String EX = "http://example.org/";
  static final ServerSettings.Access READ_ONLY =
      new ServerSettings.Access(false, null, Set.of(), Set.of(), false, false);
  static final ServerSettings.Access WRITABLE =
      new ServerSettings.Access(true, null, Set.of(), Set.of(), false, false);
  static final ServerSettings.Limits ROOMY =
      new ServerSettings.Limits(Duration.ofMinutes(2), 1 << 20, 16, 128);

  /** More rows than any test waits for. */
  static final String ENDLESS =
      "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?n ?o . ?p ?q ?r . ?s ?t ?u . ?v ?w ?x . ?y ?z ?zz }";

  private static final String FILMS =
      """
      @prefix ex: <http://example.org/> .
      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
      ex:Alien a ex:Film ; rdfs:label "Alien"@en ; ex:about "A creature hunts a crew in space"@en ;
        ex:director ex:Ridley_Scott ; ex:starring ex:Sigourney_Weaver ; ex:year 1979 .
      ex:Aliens a ex:Film ; ex:about "Marines fight creatures in space"@en ;
        ex:director ex:James_Cameron ; ex:starring ex:Sigourney_Weaver ; ex:year 1986 .
      ex:Titanic a ex:Film ; ex:about "A ship sinks"@en ; ex:director ex:James_Cameron .
      ex:Ridley_Scott a ex:Person . ex:James_Cameron a ex:Person . ex:Sigourney_Weaver a ex:Person .
      """;

  final Cairn cairn;
  final Server server;
  private final List<Throwable> faults = new CopyOnWriteArrayList<>();
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  Served(Path folder, ServerSettings.Access access, ServerSettings.Limits limits) {
    cairn = Cairn.open(folder);
    try (Transaction transaction = cairn.begin()) {
      transaction.add(Source.of(new ByteArrayInputStream(FILMS.getBytes(UTF_8)), "films.ttl"));
      transaction.commit();
    }
    ServerSettings settings =
        new ServerSettings(
            InetAddress.getLoopbackAddress(), 0, Inference.FULL, false, access, limits);
    server = new Server(cairn, settings, Map::of, faults::add);
  }

  /** Returns the URL of a path with parameters, given as names and values in turn. */
  String url(String path, String... parameters) {
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    for (int i = 0; i < parameters.length; i += 2) {
      query.add(parameters[i] + "=" + URLEncoder.encode(parameters[i + 1], UTF_8));
    }
    return server.uri() + path + query;
  }

  HttpResponse<String> send(String method, String url, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    try {
      return client.send(
          (headers.length == 0 ? request : request.headers(headers)).build(),
          HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  HttpResponse<String> get(String path, String... parameters) {
    return send("GET", url(path, parameters), "");
  }

  HttpResponse<String> update(String sparql, String... headers) {
    return send(
        "POST",
        url("update"),
        sparql,
        ObjectArrays.concat(
            headers, new String[] {"Content-Type", "application/sparql-update"}, String.class));
  }

  JsonObject json(String path, String... parameters) {
    return JsonParser.parseString(expect(200, get(path, parameters))).getAsJsonObject();
  }

  List<String> rows(String query) {
    return expect(200, get("sparql", "query", query, "format", "csv")).lines().skip(1).toList();
  }

  static String expect(int status, HttpResponse<String> reply) {
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(status);
    return reply.body();
  }

  /** Sends a request as it is written, and leaves the connection to the caller. */
  Socket open(String method, String url, String host, String... lines) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.uri().getPort());
    String head =
        "%s /%s HTTP/1.1\r\nHost: %s\r\nConnection: close\r\n"
            .formatted(method, url.substring(url("").length()), host);
    socket
        .getOutputStream()
        .write((head + (lines.length == 0 ? "\r\n" : String.join("\r\n", lines))).getBytes(UTF_8));
    return socket;
  }

  String raw(String method, String url, String host, String... lines) throws IOException {
    try (Socket socket = open(method, url, host, lines)) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  void awaitMetric(String line) {
    for (int i = 0; i < 1200 && get("metrics").body().lines().noneMatch(line::equals); i++) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(25));
    }
    assertThat(get("metrics").body().lines()).contains(line);
  }

  @Override
  public void close() {
    server.close();
    cairn.close();
    assertThat(faults).isEmpty();
  }
}
