package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.app.Folder;
import io.cairn.app.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UpdateCommandTest {
  private static final String A = "<urn:a> <urn:p> \"a\" .\n";
  private static final String B = "<urn:b> <urn:p> \"b\" .\n";
  private static final String C = "<urn:c> <urn:p> \"é\" .\n";

  private Folder folder;
  private Path index;

  @BeforeEach
  void start(@TempDir Path root) {
    folder = new Folder(root);
    index = folder.path("index");
    Run.withInput(A + B, "load", index, "-").succeeds();
  }

  private String dump() {
    return String.join("\n", cairn("dump", index).lines().stream().sorted().toList()) + "\n";
  }

  @Test
  void removesBeforeItAdds() throws IOException {
    Run run =
        Run.withInput(
            A + B, "update", index, "--add", folder.write("new.nt", B + C), "--remove", "-");
    assertThat(run).isEqualTo(new Run(0, "Removed 1 statement, added 1.\n", ""));
    assertThat(dump()).isEqualTo(B + C);
  }

  @Test
  void appliesAPatchAndThenARequest() throws IOException {
    Path patch = Files.writeString(folder.path("p.rdfp"), "D " + A + "A " + C, ISO_8859_1);
    String request = "DELETE { <urn:b> ?p 'b' } WHERE { <urn:c> ?p 'é' }";
    cairn("update", index, "--sparql", request, "--patch", patch, "--encoding", "latin1")
        .succeeds();
    assertThat(dump()).isEqualTo(C);
  }

  @Test
  void worksInTheGraphThatItIsGiven() throws IOException {
    Run.withInput("INSERT DATA { " + C + " }", "update", index, "--sparql-file=-", "--graph=urn:g")
        .succeeds();
    Run run =
        cairn("update", index, "--remove", folder.write("a.nt", A), "--graph=urn:g").succeeds();
    assertThat(run.err()).contains("matched nothing");
    assertThat(dump()).isEqualTo(A + B + C.replace(" .", " <urn:g> ."));
  }

  @Test
  void changesNothingOnDiskWhenAnyPartFails() throws IOException {
    Path added = folder.write("c.nt", C);
    Path patch = folder.write("bad.rdfp", "D " + A + "oops\n");
    var before = folder.contents();

    cairn("update", index, "--add", added, "--sparql", "INSERT {").fails("bad update");
    cairn("update", index, "--add", added, "--patch", patch).fails("bad.rdfp:2");
    cairn("update", index, "--add", added, "--patch", folder.path("absent")).fails("absent");
    cairn("update", index, "--add", added, "--remove", folder.path("absent")).fails("absent");
    cairn("update", index).isWrongCall("--add");
    cairn("update", index, "--add", "-", "--patch", "-").isWrongCall("only once");

    assertThat(folder.contents()).isEqualTo(before);
  }
}
