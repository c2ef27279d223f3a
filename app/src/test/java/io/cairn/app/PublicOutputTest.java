package io.cairn.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.cairn.testing.JsonFacts;
import io.cairn.testing.ReleasedApi;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the routes, their parameters, the metrics and the keys of JSON output against those that
 * were released. It uses only commands and HTTP, as a user's program does.
 */
class PublicOutputTest {
  private static final Path FILES = Path.of("src", "test", "public-output");

  @TempDir Path folder;

  @Test
  void whatWasReleasedStays() throws Exception {
    Path index = folder.resolve("index");
    Run.cairn(
            "load", index, FILES.resolve("data.trig"), "--ontology", FILES.resolve("ontology.ttl"))
        .succeeds();
    followAFeedThatThenFails(index);

    Set<String> present = new TreeSet<>();
    for (String line : lines("commands.txt")) {
      List<Object> call = new ArrayList<>(Splitter.on('|').trimResults().splitToList(line));
      call.addAll(1, List.of(index, "--format", "json"));
      present.addAll(
          JsonFacts.of("cairn " + call.get(0), Run.cairn(call.toArray()).succeeds().out()));
    }
    Process server = serve(index);
    try (BufferedReader output = server.inputReader(UTF_8)) {
      String started = output.readLine();
      assertThat(started).contains("http://127.0.0.1:");
      RouteFacts routes = new RouteFacts(started.replaceFirst(".*(http://[0-9.:]+).*", "$1"));
      for (String line : lines("requests.txt")) {
        present.addAll(routes.of(line));
      }
      present.addAll(routes.metrics());
    } finally {
      server.destroyForcibly().waitFor();
    }
    ReleasedApi.assertKept(FILES.resolve("released.txt"), present);
  }

  /** Only such a feed has every key of a feed's status. */
  private void followAFeedThatThenFails(Path index) throws IOException {
    Path releases = folder.resolve("releases");
    Object[] sync = {
      "sync", index, "--releases", releases, "--once", "--settle=1s", "--strict", "--graph=urn:feed"
    };
    Files.writeString(
        Files.createDirectories(releases.resolve("2024.01.01")).resolve("a.nt"),
        "<urn:a> <http://example.org/p> <urn:b> .\n");
    Run.cairn(sync).succeeds();
    Files.writeString(
        Files.createDirectories(releases.resolve("2024.02.01")).resolve("a.nt"), "<urn:a> <urn:p");
    assertThat(Run.cairn(sync).status()).isOne();
  }

  private static List<String> lines(String name) throws IOException {
    return Files.readAllLines(FILES.resolve(name)).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }

  private static Process serve(Path index) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            index.toString(),
            "--port=0",
            "--writable");
    builder
        .environment()
        .keySet()
        .removeAll(List.of("CAIRN_TOKEN", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return builder.redirectErrorStream(true).start();
  }
}
