package io.cairn.app.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ObjectArrays;
import io.cairn.Cairn;
import io.cairn.app.Run;
import io.cairn.app.output.Console;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchCommandTest {
  private static final String QUERY = "SELECT ?s ?o { ?s <urn:p> ?o }";

  @TempDir Path folder;

  /** Returns the first lines that the command writes while another one changes the index. */
  private List<String> watch(int lines, String... options)
      throws IOException, InterruptedException {
    try (Cairn cairn = Cairn.open(folder)) {
      cairn.update("INSERT DATA { <urn:a> <urn:p> 'one' }");
    }
    PipedOutputStream out = new PipedOutputStream();
    try (BufferedReader output =
        new BufferedReader(new InputStreamReader(new PipedInputStream(out), UTF_8))) {
      Console console =
          new Console(InputStream.nullInputStream(), out, OutputStream.nullOutputStream(), false);
      Thread command =
          new Thread(
              () ->
                  RootCommand.run(
                      console,
                      ObjectArrays.concat(
                          Run.strings("watch", folder, QUERY), options, String.class)));
      command.start();
      String first = output.readLine();
      Run.cairn("update", folder, "--sparql", "INSERT DATA { <urn:a> <urn:other> 1 }").succeeds();
      Run.cairn(
              "update",
              folder,
              "--sparql",
              "DELETE DATA { <urn:a> <urn:p> 'one' } ; INSERT DATA { <urn:b> <urn:p> 2 }")
          .succeeds();
      List<String> all = Stream.concat(Stream.of(first), output.lines().limit(lines - 1)).toList();
      command.interrupt();
      command.join();
      return all;
    }
  }

  @Test
  void jsonHasALineForTheFirstAnswerAndForEachCommitThatChangesIt() throws Exception {
    String one =
        "{'s': {'type': 'uri', 'value': 'urn:a'}, 'o': {'type': 'literal', 'value': 'one'}}";
    String two =
        "{'s': {'type': 'uri', 'value': 'urn:b'}, 'o': {'type': 'literal', 'datatype': 'http://www.w3.org/2001/XMLSchema#integer', 'value': '2'}}";
    assertThat(watch(2, "--format", "json"))
        .map(line -> line.replace('"', '\''))
        .containsExactly(
            "{'commit': 1, 'added': [" + one + "], 'removed': []}",
            "{'commit': 3, 'added': [" + two + "], 'removed': [" + one + "]}");
  }

  @Test
  void theTableMarksEachRow() throws Exception {
    assertThat(watch(10))
        .containsSubsequence(
            "At commit 1 the answer has 1 row",
            "+  <urn:a>  \"one\"",
            "Commit 3",
            "-  <urn:a>  \"one\"",
            "+  <urn:b>  2");
  }

  @Test
  void refusesWhatItCannotWatch() {
    Run.cairn("watch", folder.resolve("absent"), QUERY).fails("no such folder");
    Cairn.open(folder).close();
    Run.cairn("watch", folder).isWrongCall("either a query or --file");
    Run.cairn("watch", folder, "ASK {}").fails("only a SELECT");
  }
}
