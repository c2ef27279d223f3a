package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.cairn.app.Run;
import io.cairn.app.output.Console;
import io.cairn.app.output.ResultFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RootCommandTest {
  @TempDir static Path index;

  @BeforeAll
  static void load() {
    Run.withInput("<urn:a> <urn:p> '" + "long ".repeat(20_000) + "' .", "load", index, "-")
        .succeeds();
  }

  @Test
  void demoShowsAnAnswerThatChanges() {
    Run run = cairn("demo").succeeds();
    List<String> halves = Splitter.on("$ cairn update").splitToList(run.out());
    assertThat(halves.get(0)).contains("\"Hero\"", "The Road Home").doesNotContain("Hawthorn");
    assertThat(halves.get(1)).contains("Hawthorn", "The Road Home").doesNotContain("\"Hero\"");
    assertThat(run.out()).doesNotContain("Sleepless", "Still Life");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void everyCommandHasHelp() {
    OutputStream none = OutputStream.nullOutputStream();
    var console = new Console(InputStream.nullInputStream(), none, none, false);
    for (String name : RootCommand.commandLine(console).getSubcommands().keySet()) {
      assertThat(cairn(name, "--help").succeeds().out()).contains("Usage: cairn " + name);
      assertThat(cairn("help", name).succeeds().out()).contains("Usage: cairn " + name);
    }
  }

  @Test
  void refusesAWrongCall() {
    cairn("lode").isWrongCall("unknown command 'lode'");
    cairn("load", index).isWrongCall("FILE", "cairn load --help");
    cairn("load", "", "-").isWrongCall("the path is empty");
    cairn("load", index, "-", "--graph", "films").isWrongCall("not an absolute IRI");
    cairn("load", index, "-", "--encoding", "ansi").isWrongCall("not an encoding");
    cairn("dump", index, "--fast").isWrongCall("--fast");
    cairn("dump", index, "more").isWrongCall("extra argument 'more'");
    assertThat(cairn().status()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void failsOnAFullDiskAndIsSilentOnAClosedPipe(ResultFormat format) throws IOException {
    var full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    Pipe pipe = Pipe.open();
    pipe.source().close();
    boolean graph = format == ResultFormat.TTL || format == ResultFormat.NT;
    try (OutputStream closed = Channels.newOutputStream(pipe.sink())) {
      for (String pattern : List.of("?s ?p ?o", "?s ?p ?o . ?o ?p ?s")) {
        String query = (graph ? "CONSTRUCT" : "SELECT *") + " WHERE { " + pattern + " }";
        assertThat(into(closed, query, format)).isEqualTo(new Run(0, "", ""));
      }
    }
    into(full, graph ? "DESCRIBE <urn:a>" : "ASK {}", format).fails("standard output", "No space");
  }

  private static Run into(OutputStream out, String query, ResultFormat format) {
    var err = new ByteArrayOutputStream();
    var console = new Console(InputStream.nullInputStream(), out, err, false);
    int status = RootCommand.run(console, Run.strings("query", index, query, "--format", format));
    return new Run(status, "", err.toString(UTF_8));
  }
}
