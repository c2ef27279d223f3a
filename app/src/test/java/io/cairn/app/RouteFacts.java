package io.cairn.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import io.cairn.testing.JsonFacts;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Sends the requests of {@code requests.txt} to a writable server, and says what they show. */
final class RouteFacts {
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"");

  /** Well below the server's own limit, so that a {@code timeout} that is ignored shows. */
  private static final Duration PATIENCE = Duration.ofSeconds(40);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String server;
  private final String statements;

  /** A reply, and for a request that may write, the statements after it. */
  private record Outcome(int status, String type, String body, List<String> statements) {}

  RouteFacts(String server) throws IOException, InterruptedException {
    this.server = server;
    this.statements = dump();
  }

  List<String> of(String line) throws IOException, InterruptedException {
    List<String> fields = Splitter.on('|').trimResults().splitToList(line);
    List<String> request = Splitter.on(' ').limit(3).splitToList(fields.get(0));
    String method = request.get(0);
    String path = request.get(1);
    String given = Iterables.get(request, 2, "");
    String tested = Iterables.get(fields, 1, "");
    String type = Iterables.get(fields, 2, "");
    String body = Iterables.get(fields, 3, "");

    String route = method + " " + path;
    Outcome with = observe(method, path + query(given + "&" + tested), type, body);
    String reply = (with.status + " " + with.type).strip();
    List<String> facts = new ArrayList<>();
    if (tested.isEmpty()) {
      facts.add((route + " " + type).strip() + ": gives " + reply);
    } else {
      Outcome without = observe(method, path + query(given), type, body);
      assertThat(observe(method, path + query(given), type, body))
          .as("only a reply that repeats can show an effect: %s", line)
          .isEqualTo(without);
      if (!with.equals(without)) {
        facts.add(route + ": " + tested + " has an effect, and gives " + reply);
      }
    }
    if (with.type.matches("application/(sparql-results\\+)?json") && !method.equals("HEAD")) {
      facts.addAll(JsonFacts.of(route, with.body));
    }
    return facts;
  }

  /** Returns the metrics with their types, and the names of their labels. */
  List<String> metrics() throws IOException, InterruptedException {
    List<String> facts = new ArrayList<>();
    for (String line : send("GET", "/metrics", "", "").body().lines().toList()) {
      if (line.startsWith("# TYPE ")) {
        facts.add(line.replace("# TYPE", "metric"));
      } else if (!line.startsWith("#")) {
        String name = line.replaceFirst("[{ ].*", "");
        LABEL
            .matcher(line)
            .results()
            .forEach(m -> facts.add("metric " + name + " by " + m.group(1)));
      }
    }
    return facts;
  }

  /** Every request meets the same statements: what one has changed is put back. */
  private Outcome observe(String method, String target, String type, String body)
      throws IOException, InterruptedException {
    HttpResponse<String> reply = send(method, target, type, body);
    List<String> after = List.of();
    if (!method.equals("GET")) {
      after = dump().lines().sorted().toList();
      if (!after.equals(statements.lines().sorted().toList())) {
        assertThat(send("PUT", "/data", "application/n-quads", statements).statusCode())
            .isEqualTo(200);
      }
    }
    String replyType = reply.headers().firstValue("Content-Type").orElse("");
    return new Outcome(reply.statusCode(), replyType.replaceFirst(";.*", ""), reply.body(), after);
  }

  private String dump() throws IOException, InterruptedException {
    return send("GET", "/data?format=nq", "", "").body();
  }

  private HttpResponse<String> send(String method, String target, String type, String body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server + target))
            .timeout(PATIENCE)
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    return client.send(
        (type.isEmpty() ? request : request.header("Content-Type", type)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private static String query(String parameters) {
    return Splitter.on('&')
        .omitEmptyStrings()
        .splitToStream(parameters)
        .map(parameter -> URLEncoder.encode(parameter, UTF_8).replaceFirst("%3D", "="))
        .collect(joining("&", "?", ""));
  }
}
