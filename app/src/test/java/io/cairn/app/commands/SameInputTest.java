package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import io.cairn.Cairn;
import io.cairn.app.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every command that reads RDF treats a bad file alike. */
class SameInputTest {
  private static final String GOOD = "<urn:s> <urn:p> \"good\" .\n";
  private static final String LEGACY = "<urn:s> <urn:p> \"café\" .\n";
  private static final String RDF =
      "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:e='urn:e:'>\n";

  @TempDir Path temp;

  /** Saves bytes where each of the commands finds them, and runs one. */
  private Run give(String command, byte[] content, String... options) throws IOException {
    boolean live = command.equals("live");
    Path root = temp.resolve("my data");
    Path file = root.resolve(live ? "2020/01/01/00/000000.added.nt" : "1/000000.added.nt");
    MoreFiles.createParentDirectories(file);
    Files.write(file, content);
    Path index = temp.resolve("index");
    Stream<Object> call =
        switch (command) {
          case "load" -> Stream.of("load", index, file);
          case "update" -> Stream.of("update", index, "--add", file);
          default ->
              Stream.of(
                  "sync", index, "--" + command, root, "--once", "--settle", "0", "--retries", "0");
        };
    return cairn(Stream.concat(call, Stream.of(options)).toArray());
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"load", "update", "releases", "live"})
  void refusesByNameAndCommitsNothing(String command) throws IOException {
    Cairn.open(temp.resolve("index")).close();
    String outside =
        Files.writeString(temp.resolve("outside"), "{\"@context\": {}}").toUri().toString();
    var packed = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(packed)) {
      gzip.write(bytes(GOOD));
    }

    give(command, Arrays.copyOf(packed.toByteArray(), packed.size() - 3))
        .fails("added.nt", "truncated");
    give(command, bytes(GOOD + LEGACY)).fails("added.nt:2", "--encoding");
    give(command, bytes(GOOD.repeat(20) + "bad\n"), "--strict").fails("added.nt:21");
    give(command, bytes("@prefix e: <urn:e:> .\ne:s e:p 1 .\ne:s e:p .\n")).fails("added.nt:3");
    give(command, bytes("@prefix e: <urn:e:> .\ne:s e:p " + "(".repeat(100_000)))
        .fails("added.nt:2", "256");
    give(command, bytes("<urn:s> <urn:p> \"" + "x".repeat(17 << 20) + "\" .\n"))
        .fails("added.nt:1", "16 MiB");
    give(command, bytes(RDF + "<e:A rdf:about='urn:s'/>\n<e:B></rdf:RDF>")).fails("added.nt:3");
    give(
            command,
            bytes(
                "<!DOCTYPE r [<!ENTITY x SYSTEM '"
                    + outside
                    + "'>]>"
                    + RDF
                    + "<e:A><e:p>&x;</e:p></e:A></rdf:RDF>"))
        .fails("added.nt", "entity");
    give(command, bytes("{\"@context\": \"" + outside + "\", \"@id\": \"urn:s\", \"urn:p\": 1}"))
        .fails("added.nt", "context");
    assertThat(cairn("dump", temp.resolve("index")).succeeds().out()).isEmpty();

    Path rejects = temp.resolve("rejects");
    Run run =
        give(
            command,
            bytes(LEGACY.repeat(20) + "bad\n"),
            "--encoding",
            "windows-1252",
            "--rejects",
            rejects.toString());
    assertThat(run.succeeds().err()).contains("skipped 1 bad line", "added.nt:21");
    assertThat(rejects).hasContent("bad\n");
    assertThat(cairn("dump", temp.resolve("index")).out()).isEqualTo(LEGACY);
  }
}
