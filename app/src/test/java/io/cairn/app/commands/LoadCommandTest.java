package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.app.Folder;
import io.cairn.app.Run;
import io.cairn.app.output.Console;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadCommandTest {
  private static final String LINE = "<urn:a> <urn:p> <urn:b> .\n";
  private static final String DIRTY = LINE.repeat(20) + "<urn:a> oops\n";

  private Folder folder;
  private Path index;
  private Path good;

  @BeforeEach
  void start(@TempDir Path root) throws IOException {
    folder = new Folder(root);
    index = folder.path("index");
    good = folder.write("good.nt", LINE);
  }

  @Test
  void loadsAZipOfFilesWithoutItsBeingUnpacked() throws IOException {
    Path parts = folder.path("parts.zip");
    try (var zip = new ZipOutputStream(Files.newOutputStream(parts))) {
      zip.putNextEntry(new ZipEntry("bolts.nt"));
      zip.write("<urn:x:a> <urn:x:name> \"bolt\" .\n".getBytes(UTF_8));
      zip.putNextEntry(new ZipEntry("more/nuts.ttl"));
      zip.write("@prefix : <urn:x:> .\n:b :name \"nut\" .\n".getBytes(UTF_8));
    }

    assertThat(cairn("load", index, parts))
        .isEqualTo(new Run(0, "Read 2 statements, added 2.\n", ""));

    String query = "SELECT ?s ?name { ?s <urn:x:name> ?name } ORDER BY ?s";
    assertThat(cairn("query", index, query, "--format", "csv").out().lines())
        .containsExactly("s,name", "urn:x:a,bolt", "urn:x:b,nut");
  }

  @Test
  void addsFilesFoldersAndStandardInput() throws IOException {
    folder.write("more/b.ttl", "<urn:b> <urn:p> 1 .");
    folder.write("more/notes.md", "Not RDF.");
    assertThat(cairn("load", index, good))
        .isEqualTo(new Run(0, "Read 1 statement, added 1.\n", ""));

    Run run =
        Run.withInput("<urn:c> <urn:p> <urn:a> .", "load", index, good, "-", folder.path("more"));

    assertThat(run.out()).isEqualTo("Read 3 statements, added 2.\n");
    assertThat(run.err()).contains("passed over 1 file", "notes.md");
  }

  @Test
  void readsAsItsOptionsSay() throws IOException {
    Path file = Files.writeString(folder.path("a.rdf"), "<a> <p> 'é' .", ISO_8859_1);
    cairn(
            "load",
            index,
            file,
            "--encoding=latin1",
            "--base=http://x/",
            "--graph=<urn:g>",
            "--syntax=ttl")
        .succeeds();
    assertThat(cairn("dump", index).out()).isEqualTo("<http://x/a> <http://x/p> \"é\" <urn:g> .\n");
  }

  @Test
  void changesNothingOnDiskWhenItFails() throws IOException {
    Path bad = folder.write("bad.ttl", "PREFIX : <urn:>\n:x :p :y .\n:x :p ; ; oops .");
    Path dirty = folder.write("dirty.nt", DIRTY);
    Path empty = Files.createDirectory(folder.path("empty"));
    cairn("load", index, good).succeeds();
    var before = folder.contents();

    for (Path target : List.of(index, empty, folder.path("new/nested/index"))) {
      cairn("load", target, good, folder.path("absent.nt")).fails("absent.nt");
      cairn("load", target, dirty, bad).fails("bad.ttl:3");
      cairn("load", target, dirty, "--strict").fails("dirty.nt:21");
      cairn("load", target, good, "--ontology", bad).fails("bad.ttl:3");
      cairn("load", target, dirty, "--rejects", folder.path("no/file")).fails("skipped lines");
      Run.withInput("@prefix oops", "load", target, dirty, "-").fails("standard input:1");
      cairn("load", target, good, "--block-size", 0).isWrongCall("--block-size");
      assertThat(folder.contents()).isEqualTo(before);
    }
    cairn("load", folder.root(), good).fails("is not an index");
    cairn("load", good, good).fails("is a file");
    cairn("load", index, good, "--block-size", 7).fails("block size");
    assertThat(folder.contents()).isEqualTo(before);
  }

  @Test
  void leavesANewIndexToItsWriter() {
    try (Cairn writer = Cairn.open(index)) {
      cairn("load", index, good).fails("another writer");
      writer.load(good);
    }
    assertThat(cairn("dump", index).out()).isEqualTo(LINE);
  }

  @Test
  void savesTheSkippedLinesOfEveryReadAndEveryRun() throws IOException {
    Path dirty = folder.write("dirty.nt", DIRTY);

    Run run = Run.withInput(LINE.repeat(20) + "\033[2J\n", "load", index, dirty, "-").succeeds();
    cairn("load", index, dirty).succeeds();

    assertThat(run.err())
        .contains("skipped 2 bad lines", index + ".rejects", "dirty.nt:21", "standard input:21")
        .doesNotContain("\033");
    assertThat(Files.readString(folder.path("index.rejects"))).isEqualTo("<urn:a> oops\n\033[2J\n");
    assertThat(folder.path("index.2.rejects")).hasContent("<urn:a> oops");
  }

  @Test
  void neverSavesSkippedLinesOverItsInput() throws IOException {
    Path dirty = folder.write("data/dirty.nt", DIRTY);
    cairn("load", index, dirty, "--rejects", dirty).fails("rejects file");
    cairn("load", index, dirty.getParent(), "--rejects", dirty).fails("rejects file");
    assertThat(dirty).hasContent(DIRTY);
  }

  @Test
  void showsBothPhasesOnATerminalAndThenClearsTheLine() {
    var err = new ByteArrayOutputStream();
    var console =
        new Console(InputStream.nullInputStream(), new ByteArrayOutputStream(), err, true);
    assertThat(RootCommand.run(console, Run.strings("load", index, good))).isZero();
    assertThat(err.toString(UTF_8)).containsSubsequence("Reading", "Indexing").endsWith("\r\033[K");
  }
}
