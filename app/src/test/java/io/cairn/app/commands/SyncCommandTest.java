package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.cairn.app.Main;
import io.cairn.app.Run;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SyncCommandTest {
  @TempDir Path temp;
  private Path index;
  private Path releases;

  @BeforeEach
  void publishFirst() throws IOException {
    index = temp.resolve("index");
    releases = temp.resolve("releases");
    publish("2024.01.01", "<urn:a> <urn:p> \"1\" .\n");
  }

  private void publish(String version, String text) throws IOException {
    Files.writeString(Files.createDirectories(releases.resolve(version)).resolve("a.nt"), text);
  }

  private Run sync(String... more) {
    return cairn(
        Stream.concat(
                Stream.of("sync", index, "--releases", releases, "--settle", "0"), Stream.of(more))
            .toArray());
  }

  @Test
  void logsOneLineAndStatsShowsCursorLagAndError() throws IOException {
    assertThat(sync("--dry-run").succeeds().out())
        .contains("dry run: 2024.01.01: 1 added, 0 removed");
    assertThat(index).doesNotExist();
    assertThat(sync("--once", "--graph", "urn:g").succeeds().lines())
        .singleElement()
        .asString()
        .contains("1 added");
    publish("2024.01.02", "<urn:a> <urn:p> \"2\" .\n");
    sync("--once", "--graph", "urn:g").fails("more than half", "--force");

    JsonObject stats =
        JsonParser.parseString(cairn("stats", index, "--format", "json").out()).getAsJsonObject();
    JsonObject feed = stats.getAsJsonObject("sync").getAsJsonObject("releases <urn:g>");
    assertThat(feed.get("cursor").getAsString()).isEqualTo("2024.01.01");
    assertThat(feed.get("lagSeconds").getAsLong()).isEqualTo(86_400);
    assertThat(cairn("stats", index).out())
        .containsPattern("\n    last error +release 2024.01.02 would")
        .doesNotContain("metadata");

    sync("--once", "--graph", "urn:g", "--force").succeeds();
    assertThat(cairn("dump", index).lines()).containsExactly("<urn:a> <urn:p> \"2\" <urn:g> .");
  }

  @Test
  void refusesWrongCallsBeforeItMakesAnIndex() {
    cairn("sync", index, "--once").isWrongCall("exactly one of --releases");
    sync().isWrongCall("exactly one of --once");
    sync("--once", "--every", "1h").isWrongCall("exactly one of --once");
    sync("--once", "--live", "feed").isWrongCall("exactly one of --releases");
    sync("--every", "soon").isWrongCall("'soon'");
    sync("--every", "P1M").isWrongCall("'P1M'");
    sync("--every", "0").isWrongCall("more than zero");
    sync("--cron", "1 2 3").isWrongCall("cron expression");
    sync("--every", "1h", "--force").isWrongCall("--once");
    sync("--once", "--from", "2020-01-01-00-000000").isWrongCall("--from needs --live");
    cairn("sync", index, "--once", "--live", releases, "--from", "2020-13-01-00-000000")
        .isWrongCall("YYYY");
    cairn("sync", index, "--once", "--databus", "labels").isWrongCall("not an HTTP");
    cairn("sync", index, "--once", "--releases", temp.resolve("typo"))
        .fails("typo: no such folder");
    assertThat(index).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "90, PT90S",
    "250ms, PT0.25S",
    "1h30m, PT90M",
    "1.5d, PT36H",
    "5 min, PT5M",
    "P1DT5M, PT24H5M"
  })
  void readsDurations(String text, Duration expected) {
    assertThat(new Durations().convert(text)).isEqualTo(expected);
  }

  @Test
  @Timeout(300)
  @DisabledOnOs(OS.WINDOWS)
  void aScheduleLeavesTheIndexFreeAndEndsWellOnSigterm() throws Exception {
    Process process =
        new ProcessBuilder(
                Run.strings(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Main.class.getName(),
                    "sync",
                    index,
                    "--releases",
                    releases,
                    "--settle",
                    "0",
                    "--every",
                    "50ms"))
            .redirectErrorStream(true)
            .start();
    try (var log = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
      assertThat(log.readLine()).contains("1 added");
      cairn("update", index, "--sparql", "INSERT DATA { <urn:b> <urn:p> 2 }").succeeds();
      assertThat(log.readLine()).contains("nothing new, at 2024.01.01");
      process.toHandle().destroy();
      assertThat(log.lines()).allMatch(line -> line.contains("nothing new"));
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
    assertThat(cairn("dump", index).lines()).hasSize(2);
  }
}
