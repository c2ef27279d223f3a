package io.cairn.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.app.commands.RootCommand;
import io.cairn.app.output.Console;
import io.cairn.spark.TestSessions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a cluster write what those on a single index do. */
class ClusterCommandTest {
  @TempDir Path folder;

  private record Outcome(int status, String out, String err) {}

  private static Outcome call(List<String> args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    Console console = new Console(InputStream.nullInputStream(), out, err, false);
    int status = RootCommand.run(console, args.toArray(String[]::new));
    return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  private Outcome onCluster(String command, String... more) {
    List<String> args =
        new ArrayList<>(List.of("cluster", command, folder.resolve("many").toString()));
    args.addAll(List.of(more));
    args.addAll(List.of("--master", "local[2]", "--shards", "3"));
    return call(args);
  }

  private String assertSame(String command, String... more) {
    List<String> args = new ArrayList<>(List.of(command, folder.resolve("one").toString()));
    args.addAll(List.of(more));
    Outcome expected = call(args);
    assertThat(onCluster(command, more)).isEqualTo(expected);
    return expected.out + expected.err;
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), "PREFIX : <http://e/> " + text).toString();
  }

  @Test
  void loadUpdateQueryAndSearch() throws IOException {
    // A command leaves a session alone that it has not started.
    try (SparkSession unused = TestSessions.start("local[2]")) {
      String data =
          file(
              "data.ttl",
              ":heat a :Film ; :by :Michael_Mann ; :plot 'A thief' . :thief a :Film ; :by :Michael_Mann .");
      String axioms =
          file("axioms.ttl", ":by <http://www.w3.org/2000/01/rdf-schema#range> :Director .");
      assertThat(onCluster("query", "ASK {}").err).contains("is not a sharded index");
      assertThat(assertSame("load", data, "--ontology", axioms)).contains("added 5");
      assertThat(assertSame("update", "--add", file("more.ttl", ":ali :by :Michael_Mann .")))
          .contains("added 1");
      assertThat(assertSame("query", "SELECT * { ?x a :Director }", "--format", "csv"))
          .contains("Michael_Mann");
      assertThat(
              assertSame("search", "thief OR mann", "--limit", "3", "--facets", "--format", "json"))
          .contains("\"total\": 3");
      assertThat(assertSame("query", "SELECT")).contains("bad query");
      assertThat(onCluster("update", "--sparql", "CLEAR ALL"))
          .isEqualTo(new Outcome(1, "", "cairn: --sparql is not supported on a cluster\n"));
      assertThat(call(List.of("cluster", "query", "index", "ASK {}")).status).isEqualTo(2);
      assertThat(call(List.of("cluster", "serve")).err).contains("unknown command 'serve'");
      String fresh = folder.resolve("fresh").toString();
      assertThat(call(List.of("cluster", "load", fresh, data, "--master", "local[2]")).err)
          .startsWith("The index gets 2 shards");
    }
  }
}
