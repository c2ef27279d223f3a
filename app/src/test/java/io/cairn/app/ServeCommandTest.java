package io.cairn.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.io.Resources;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServeCommandTest {
  @TempDir Path folder;

  @Test
  void refusesWhatIsUnsafeOrCannotWork() throws IOException {
    Path index = folder.resolve("index");
    Run.cairn("serve", index).fails(index.toString());
    Run.cairn(
            "serve",
            index,
            "--writable",
            "--token-file",
            Files.writeString(folder.resolve("token"), "short\n"))
        .isWrongCall("16");
    Run.cairn("serve", index, "--every", "1m").isWrongCall("--live");
    assertThat(index).doesNotExist();
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Run.cairn("serve", index, "--writable", "--port", taken.getLocalPort())
          .fails("cannot listen");
      assumeTrue(System.getenv("CAIRN_TOKEN") == null);
      Run.cairn("serve", index, "--writable", "--host", "0.0.0.0", "--port", taken.getLocalPort())
          .isWrongCall("--token-file");
    }
  }

  @Test
  void followsAFeedSeesOtherWritersAndEndsCleanlyOnASignal() throws Exception {
    Path index = folder.resolve("index");
    Path release = Files.createDirectories(folder.resolve("releases").resolve("2024.01.01"));
    Files.writeString(release.resolve("labels.nt"), "<urn:a> <urn:p> \"synced\" .\n");
    Process process =
        new ProcessBuilder(
                Run.strings(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    "-XX:TieredStopAtLevel=1",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Main.class.getName(),
                    "serve",
                    index,
                    "--port",
                    0,
                    "--releases",
                    release.getParent(),
                    "--every",
                    "1h",
                    "--settle",
                    "1s"))
            .redirectErrorStream(true)
            .start();
    try (BufferedReader output = process.inputReader(UTF_8)) {
      String started = output.readLine() + output.readLine();
      assertThat(started).contains("read-only, in sync", " sync: ");
      String url = started.replaceFirst(".*(http://127\\.0\\.0\\.1:\\d+/).*", "$1");
      assertThat(get(url + "search?q=synced")).contains("\"total\":1");
      assertThat(get(url + "status")).contains("2024.01.01");

      Run.cairn("update", index, "--sparql", "INSERT DATA { <urn:b> <urn:p> 'elsewhere' }")
          .succeeds();
      assertThat(get(url + "search?q=elsewhere")).contains("\"total\":1");

      process.toHandle().destroy();
      assertThat(output.lines()).isEmpty();
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
  }

  private static String get(String url) throws IOException {
    return Resources.toString(URI.create(url).toURL(), UTF_8);
  }
}
