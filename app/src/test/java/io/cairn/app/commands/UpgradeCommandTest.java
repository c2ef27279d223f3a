package io.cairn.app.commands;

import static io.cairn.app.Run.cairn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.cairn.app.Folder;
import io.cairn.app.Run;
import io.cairn.app.output.Console;
import io.cairn.updater.Releases;
import io.cairn.updater.Sync;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the commands on an index that release 1 wrote. */
class UpgradeCommandTest {
  private static final Path INDEXES = Path.of("..", "engine", "src", "test", "indexes");
  private static final Path FIXTURE = INDEXES.resolve("format-1-full");
  private static final String PLACES = "SELECT (COUNT(*) AS ?n) { ?x a :Place ; :in :Europe }";

  @TempDir Path temp;
  private Folder folder;
  private Path index;

  @BeforeEach
  void copyTheIndex() throws IOException {
    folder = new Folder(temp);
    index = folder.path("index");
    FileUtils.copyDirectory(FIXTURE.resolve("index").toFile(), index.toFile());
  }

  private static JsonObject stats(Path index) {
    return withoutLag(cairn("stats", index, "--format", "json").succeeds().out());
  }

  private static JsonObject withoutLag(String stats) {
    return JsonParser.parseString(stats.replaceAll("\"lagSeconds\": \\d+,", "")).getAsJsonObject();
  }

  private static JsonObject releasedStats() throws IOException {
    return withoutLag(Files.readString(FIXTURE.resolve("stats.json")));
  }

  private static void assertAnswers(Path index) throws IOException {
    assertThat(cairn("dump", index).succeeds().lines().stream().sorted())
        .isEqualTo(Files.readAllLines(FIXTURE.resolve("dump.nq")).stream().sorted().toList());
    assertThat(cairn("query", index, PLACES, "--format", "csv"))
        .isEqualTo(new Run(0, "n\r\n79\r\n", ""));
    assertThat(cairn("search", index, "onward").succeeds().out()).contains("town39");
    assertThat(cairn("check", index).succeeds().out()).contains("The index is sound.");
  }

  /** Returns what a command writes to a terminal. */
  private static String onTerminal(Object... arguments) {
    var err = new ByteArrayOutputStream();
    var console =
        new Console(InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, true);
    assertThat(RootCommand.run(console, Run.strings(arguments))).isZero();
    return err.toString(UTF_8);
  }

  @Test
  void commandsThatReadAnswerAsRelease1AndChangeNothing() throws IOException {
    var before = new Folder(index).contents();
    assertAnswers(index);
    assertThat(stats(index)).isEqualTo(releasedStats());
    assertThat(onTerminal("ontology", index)).contains("older format", "cairn upgrade");
    assertThat(cairn("backup", index, folder.path("backup")).succeeds().out()).contains("705");
    assertThat(stats(folder.path("backup")).get("format").getAsInt()).isEqualTo(1);
    assertThat(new Folder(index).contents()).isEqualTo(before);
  }

  @Test
  void upgradesOnceWithProgress() throws IOException {
    assertThat(onTerminal("upgrade", index)).contains("to format 2", "Reading", "Indexing");
    assertThat(cairn("upgrade", index))
        .isEqualTo(new Run(0, index + " is already in format 2.\n", ""));
    assertThat(onTerminal("ontology", index)).isEmpty();
    assertAnswers(index);
    JsonObject stats = stats(index);
    for (String kept :
        "statements individuals relations concepts graphs ontology blockSize sync metadata"
            .split(" ", -1)) {
      assertThat(stats.get(kept)).as(kept).isEqualTo(releasedStats().get(kept));
    }
    cairn("upgrade", folder.path("typo")).fails("no such folder");
  }

  @ParameterizedTest
  @ValueSource(strings = {"load", "update", "ontology"})
  void aCommandThatWritesUpgradesFirst(String command) throws IOException {
    Path file =
        folder.write("a.nt", "<urn:a> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:b> .");
    Run run = cairn(command, index, command.equals("update") ? "--add=" + file : file);
    assertThat(run.succeeds().err()).contains("Upgrading " + index + " to format 2.");
    JsonObject stats = stats(index);
    assertThat(stats.get("format").getAsInt()).isEqualTo(2);
    assertThat(stats.get("statements").getAsInt())
        .isEqualTo(command.equals("ontology") ? 705 : 706);
  }

  @Test
  void aLoadThatIsRefusedDoesNotUpgrade() throws IOException {
    Path file = folder.write("a.nt", "<urn:a> <urn:p> <urn:b> .");
    var before = folder.contents();
    cairn("load", index, file, "--block-size", 8).fails("block size 4");
    assertThat(folder.contents()).isEqualTo(before);
  }

  /** The release that the cursor names is gone, so only the attached copy tells what to remove. */
  private Path nextRelease() throws IOException {
    folder.write(
        "releases/2024.02.01/a.nt",
        "<urn:s:kept> <urn:p> \"kept\" .\n<urn:s:new> <urn:p> \"new\" .\n");
    return folder.path("releases");
  }

  private List<String> synced() {
    String query = "SELECT ?o { ?s <urn:p> ?o } ORDER BY ?o";
    return cairn("query", index, query, "--format", "csv").lines().stream().skip(1).toList();
  }

  @Test
  void syncGoesOnFromBothCursors() throws IOException {
    Path releases = nextRelease();
    var before = folder.contents();
    assertThat(cairn("sync", index, "--releases", releases, "--settle=0", "--dry-run").out())
        .contains("1 added, 1 removed");
    assertThat(folder.contents()).isEqualTo(before);

    Run run = cairn("sync", index, "--releases", releases, "--settle=0", "--once").succeeds();
    assertThat(run.err()).contains("Upgrading");
    assertThat(run.out()).contains("2024.01.01", "2024.02.01", "1 added, 1 removed");

    Path hour = Files.createDirectories(folder.path("live/2024/01/01/00"));
    List<String> changesets = List.of("applied before", "next");
    for (int i = 0; i < changesets.size(); i++) {
      Path file = hour.resolve("00000" + i + ".added.nt.gz");
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
        out.write(("<urn:s:live> <urn:p> \"" + changesets.get(i) + "\" .\n").getBytes(UTF_8));
      }
    }
    folder.write("live/lastPublishedFile.txt", "2024-01-01-00-000001");
    cairn("sync", index, "--live", folder.path("live"), "--settle=0", "--once").succeeds();
    assertThat(synced()).containsExactly("kept", "live", "new", "next");
  }

  @Test
  void soDoesASyncFromJava() throws IOException {
    var report = Sync.of(Releases.in(nextRelease())).settle(Duration.ZERO).run(index);
    assertThat(report.commits()).isEqualTo(1);
    assertThat(synced()).containsExactly("kept", "live", "new");
  }

  @Test
  @Timeout(120)
  void aWritableServerUpgradesBeforeItServes() throws Exception {
    Process server = ServeCommandTest.serve(List.of(), index, "--writable");
    try (BufferedReader output = server.inputReader(UTF_8)) {
      assertThat(output.readLine()).contains("Upgrading");
      assertServes(ServeCommandTest.urlIn(output.readLine()), 2);
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  @Test
  @Timeout(120)
  void aReadOnlyServerFollowsRelease1UnaskedAndThenTheUpgrade() throws Exception {
    Path live = folder.path("live");
    FileUtils.copyDirectory(INDEXES.resolve("format-1").toFile(), live.toFile());
    Path copies = Files.createDirectory(folder.path("tmp"));
    Process server = ServeCommandTest.serve(List.of("-Djava.io.tmpdir=" + copies), live);
    try (BufferedReader output = server.inputReader(UTF_8)) {
      String url = ServeCommandTest.urlIn(output.readLine());
      FileTime never = FileTime.fromMillis(0);
      Files.setLastModifiedTime(copies, never);
      // As a commit of release 1 does: the new files come, and then the old commit goes.
      FileUtils.copyDirectory(index.toFile(), live.toFile());
      Files.delete(live.resolve("segments_3"));
      while (Files.getLastModifiedTime(copies).equals(never)) {
        Thread.sleep(20);
      }
      var before = new Folder(live).contents();
      assertServes(url, 1);
      assertThat(new Folder(live).contents()).isEqualTo(before);

      assertThat(cairn("upgrade", live).succeeds().out()).contains("is now in format 2");
      assertServes(url, 2);
      server.toHandle().destroy();
      assertThat(server.waitFor()).isZero();
      assertThat(copies).isEmptyDirectory();
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  private static void assertServes(String url, int format) throws IOException {
    String sparql = "sparql?format=csv&query=" + URLEncoder.encode(PLACES, UTF_8);
    assertThat(ServeCommandTest.get(url + sparql).lines()).containsExactly("n", "79");
    assertThat(ServeCommandTest.get(url + "search?q=onward")).contains("town39");
    assertThat(ServeCommandTest.get(url + "status"))
        .contains("\"format\":" + format, "2024.01.01", "2024-01-01-00-000000");
  }
}
