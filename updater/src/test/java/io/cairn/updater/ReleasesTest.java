package io.cairn.updater;

import static io.cairn.updater.Fixtures.about;
import static io.cairn.updater.Fixtures.add;
import static io.cairn.updater.Fixtures.dump;
import static io.cairn.updater.Fixtures.eager;
import static io.cairn.updater.Fixtures.status;
import static io.cairn.updater.Fixtures.tree;
import static io.cairn.updater.Fixtures.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Changes;
import io.cairn.Source;
import io.cairn.testing.PublicData;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.graph.NodeFactory;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReleasesTest {
  @TempDir Path temp;
  private Path index;
  private Path root;
  private Releases feed;

  @BeforeEach
  void choosePaths() {
    index = temp.resolve("index");
    // In the C locale Java cannot name a file with an accent.
    boolean unicode = "UTF-8".equals(System.getProperty("sun.jnu.encoding"));
    root = temp.resolve(unicode ? "née releases" : "my releases");
    feed = Releases.in(root);
  }

  @CanIgnoreReturnValue
  private SyncReport release(String version, String... names) throws IOException {
    write(root.resolve(version).resolve("a.nt"), about(names));
    return eager(feed).run(index);
  }

  private void refused(Sync sync, String... words) throws IOException {
    Set<String> before = dump(index);
    assertThatThrownBy(() -> sync.run(index))
        .isInstanceOf(CairnException.class)
        .hasMessageContainingAll(words);
    assertThat(dump(index)).isEqualTo(before);
    assertThat(status(index).lastError().orElseThrow()).contains(words);
  }

  private Path releaseRecord() throws IOException {
    return Iterables.getOnlyElement(
        tree(index).keySet().stream().filter(file -> file.toString().endsWith(".gz")).toList());
  }

  @Test
  void followsRandomReleasesAndKeepsWhatTheUserAdded() throws IOException {
    var random = new Random(7);
    Supplier<String> line =
        () ->
            "<urn:s%d> <urn:p> \"%d\"%s ."
                .formatted(
                    random.nextInt(12), random.nextInt(5), random.nextBoolean() ? "" : " <urn:g>");
    Set<String> own = new TreeSet<>();
    Set<String> held = new TreeSet<>();
    for (int version = 7; version <= 14; version++) {
      List<String> fresh =
          Stream.generate(line).limit(4).filter(each -> !held.contains(each)).toList();
      add(index, fresh);
      own.addAll(fresh);
      held.addAll(fresh);
      Set<String> expected = new TreeSet<>(own);
      IOUtils.rm(root);
      for (String name : List.of("a.nq.gz", "sub/b.nq")) {
        List<String> lines = Stream.generate(line).limit(50).toList();
        write(root.resolve("v" + version).resolve(name), lines);
        expected.addAll(lines);
      }
      Sync sync = eager(feed.force(true));
      var changes =
          new Changes(
              Sets.difference(expected, held).size(), Sets.difference(held, expected).size());
      assertThat(sync.dryRun(index).changes()).isEqualTo(changes);
      SyncReport report = sync.run(index);
      assertThat(report.changes()).isEqualTo(changes);
      assertThat(report.commits()).isOne();
      assertThat(dump(index)).isEqualTo(expected);
      held.clear();
      held.addAll(expected);
    }
  }

  @Test
  void takesTheNewestVersionOnceAndGoesBackOnlyWhenTold() throws IOException {
    write(root.resolve("v9/a.nt"), about("a", "b", "nine"));
    write(root.resolve("latest/a.nt"), about("x"));
    write(root.resolve("v11.tmp/a.nt"), about("x"));
    assertThat(release("v10", "a", "b", "ten").after()).contains("v10");
    assertThat(eager(feed).run(index).commits()).isZero();
    IOUtils.rm(root.resolve("v10"));
    assertThat(eager(feed).run(index).warnings()).singleElement().asString().contains("older");
    assertThat(dump(index)).isEqualTo(about("a", "b", "ten"));
    eager(feed.version("v9")).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "b", "nine"));
    refused(eager(feed.version("v8")), "no release v8");
  }

  @Test
  void datesDecideHoweverTheyAreSpelledAndNothingIsIgnoredInSilence() throws IOException {
    write(root.resolve("2025.01.01/a.nt"), about("old"));
    write(root.resolve("dbpedia-2024.08.21/a.nt"), about("older"));
    write(root.resolve("2025.09/a.nt"), about("undated"));
    assertThat(release("2025-08-20", "a").warnings())
        .singleElement()
        .asString()
        .contains("2025.09 is ignored");
    assertThat(dump(index)).isEqualTo(about("a"));
    IOUtils.rm(root);
    Files.createDirectory(root);
    assertThat(eager(feed).run(index).warnings()).singleElement().asString().contains("no release");
  }

  @Test
  void refusesALackingFileOrALossOfMoreThanHalf() throws IOException {
    write(root.resolve("2024.01.01/b.nt"), about("d"));
    release("2024.01.01", "a", "b", "c");
    write(root.resolve("2024.01.03/a.nt"), about("a", "b", "c", "d"));
    refused(eager(feed), "lacks b.nt", "--force");
    assertThat(status(index).lag(Instant.now())).contains(Duration.ofDays(2));
    write(root.resolve("2024.01.03/a.nt"), about("a"));
    write(root.resolve("2024.01.03/B.TTL.bz2"), about("e"));
    refused(eager(feed), "3 of the 4", "--force");
    release("2024.01.03", "a", "d");
    assertThat(dump(index)).isEqualTo(about("a", "d", "e"));
    assertThat(status(index).lastError()).isEmpty();
    write(root.resolve("2024.01.04/c.nt"), about("z"));
    eager(feed.force(true)).run(index);
    assertThat(dump(index)).isEqualTo(about("z"));
  }

  @Test
  void aReleaseThatIsBeingCopiedWaitsAndALateFileFollows() throws IOException {
    release("1", "a", "b");
    Files.createDirectories(root.resolve("2"));
    assertThat(eager(feed).run(index).waitingFor()).isPresent();
    Path partial = write(root.resolve("2/b.nt.part"), about("late"));
    assertThat(release("2", "a", "c").waitingFor()).isPresent();
    assertThat(dump(index)).isEqualTo(about("a", "b"));
    Files.delete(partial);
    Fixtures.truncate(write(root.resolve("2/b.nt.gz"), about("late")));
    refused(eager(feed), "b.nt.gz", "truncated");
    Files.delete(root.resolve("2/b.nt.gz"));
    eager(feed).run(index);
    write(root.resolve("2/b.nt.gz"), about("late"));
    eager(feed).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "c", "late"));
  }

  @Test
  void aZipIsAFileOfItsReleaseOnceItIsWhole() throws IOException {
    release("1", "a", "b");
    Path partial = write(root.resolve("2/.a.nt.zip.Xy12Ab"), about("a"));
    assertThat(eager(feed).run(index).waitingFor()).isPresent();
    Files.delete(partial);
    Fixtures.truncate(write(root.resolve("2/a.nt.zip"), about("a", "c")));
    refused(eager(feed), "a.nt.zip", "truncated");
    write(root.resolve("2/a.nt.zip"), about("a", "c"));
    assertThat(eager(feed).run(index).changes()).isEqualTo(new Changes(1, 1));
    assertThat(dump(index)).isEqualTo(about("a", "c"));
  }

  @Test
  void aFolderThatChangesWhileItIsReadIsNotApplied() throws IOException {
    release("1", "a");
    write(root.resolve("2/a.nt"), about("a", "b"));
    Source.Progress copier = (read, total) -> root.resolve("2/more").toFile().mkdir();
    assertThat(eager(feed).reading(source -> source.progress(copier)).run(index).waitingFor())
        .isPresent();
    assertThat(dump(index)).isEqualTo(about("a"));
  }

  @Test
  void adoptsAReleaseThatWasLoadedByHand() throws IOException {
    Set<String> first = about("a", "b", "c");
    first.add("_:x <urn:p> \"old\" .");
    write(root.resolve("1/a.nt"), first);
    write(root.resolve("0/a.nt"), about("a"));
    try (Cairn cairn = Cairn.open(index)) {
      cairn.load(root.resolve("1"));
    }
    add(index, about("mine"));
    assertThat(release("2", "a", "b", "d").warnings())
        .singleElement()
        .asString()
        .contains("all of release 1");
    assertThat(dump(index)).isEqualTo(about("a", "b", "d", "mine"));
  }

  @Test
  void blankNodesKeepTheirIdentityWithinTheirFile() throws IOException {
    for (String version : List.of("1", "2")) {
      write(
          root.resolve(version + "/x.nt"),
          List.of("_:b <urn:p> \"same\" .", "_:b <urn:q> \"" + version + "\" ."));
      write(root.resolve(version + "/y.nt"), List.of("_:b <urn:p> \"same\" ."));
      assertThat(eager(feed).run(index).changes())
          .isEqualTo(version.equals("1") ? new Changes(3, 0) : new Changes(1, 1));
    }
  }

  @Test
  void theSameTermsSavedAnotherWayAreNoChange() throws IOException {
    String big = "<urn:s> <urn:big> \"" + "x".repeat(100_000) + "\" .";
    write(
        root.resolve("1/a.nt"),
        List.of(big, "<urn:s> <urn:p> \"é\"@en-GB .", "<urn:s> <urn:p> \"x\" ."));
    eager(feed).run(index);
    Files.createDirectories(root.resolve("2"));
    Files.writeString(
        root.resolve("2/a"),
        big
            + "\r\n\r\n<urn:s>  <urn:p> \"\\u00E9\"@EN-gb.\r\n"
            + "<urn:s> <urn:p> \"x\"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString> .",
        UTF_16);
    Files.writeString(root.resolve("2/README"), "Not RDF.");
    SyncReport report = eager(feed).run(index);
    assertThat(report.after()).contains("2");
    assertThat(report.changes()).isEqualTo(new Changes(0, 0));
  }

  @Test
  void badLinesAreSavedUnlessStrictAndReadOnceTheEncodingIsNamed() throws IOException {
    release("1", "a");
    Path file = write(root.resolve("2/a.nt"), about("abcdefghijk".split("")));
    Files.writeString(file, "<urn:s> <urn:p> \"café\" .\n", ISO_8859_1, StandardOpenOption.APPEND);
    refused(eager(feed).reading(source -> source.strict(true)), "a.nt:12", "--encoding");
    SyncReport report = eager(feed).run(index);
    assertThat(report.skippedLines()).isOne();
    assertThat(report.warnings().get(1)).contains("a.nt:12");
    assertThat(Files.readString(index.resolve("sync/releases/skipped.rejects"), ISO_8859_1))
        .isEqualTo("<urn:s> <urn:p> \"café\" .\n");
    eager(feed).reading(source -> source.encoding(ISO_8859_1)).run(index);
    assertThat(dump(index)).contains("<urn:s> <urn:p> \"café\" .");
  }

  @Test
  void eachGraphHasItsOwnCursor() throws IOException {
    release("1", "a");
    eager(feed).graph(NodeFactory.createURI("urn:g")).run(index);
    write(root.resolve("2/a.nt"), about("b"));
    eager(feed.force(true)).run(index);
    assertThat(dump(index))
        .containsExactly("<urn:s:a> <urn:p> \"a\" <urn:g> .", "<urn:s:b> <urn:p> \"b\" .");
  }

  @Test
  void aDryRunChangesNothingOnDisk() throws IOException {
    write(root.resolve("1/a.nt"), about("a", "b"));
    assertThat(eager(feed).dryRun(index).changes()).isEqualTo(new Changes(2, 0));
    assertThat(index).doesNotExist();
    eager(feed).run(index);
    write(root.resolve("2/a.nt"), Sets.union(about("acdefghijklm".split("")), Set.of("bad")));
    Map<Path, String> before = tree(temp);
    assertThat(eager(feed).dryRun(index).changes()).isEqualTo(new Changes(11, 1));
    assertThat(tree(temp)).isEqualTo(before);
  }

  @Test
  void aBackupGoesOnWhereItsIndexStood() throws IOException {
    release("1", "a", "b");
    try (Cairn cairn = Cairn.openReadOnly(index)) {
      index = temp.resolve("copy");
      cairn.backup(index);
    }
    IOUtils.rm(root);
    release("2", "a", "c");
    assertThat(dump(index)).isEqualTo(about("a", "c"));
  }

  @Test
  void aLostRecordIsAnErrorUntilItIsMadeAgain() throws IOException {
    release("1", "a", "b");
    Fixtures.truncate(releaseRecord());
    write(root.resolve("2/a.nt"), about("a", "c"));
    refused(eager(feed), "damaged", "--force");
    Files.delete(releaseRecord());
    refused(eager(feed), "missing", "--force");
    try (Cairn cairn = Cairn.openReadOnly(index)) {
      assertThatThrownBy(() -> cairn.backup(temp.resolve("copy"))).hasMessageContaining("release-");
      assertThat(temp.resolve("copy")).doesNotExist();
    }
    eager(feed.force(true)).run(index);
    assertThat(dump(index)).isEqualTo(about("a", "c"));

    Files.delete(releaseRecord());
    IOUtils.rm(root);
    write(root.resolve("3/a.nt"), about("a", "d"));
    assertThat(eager(feed.force(true)).run(index).warnings())
        .singleElement()
        .asString()
        .contains("2 is gone");
    release("4", "d");
    assertThat(dump(index)).isEqualTo(about("c", "d"));
  }

  @Test
  void needsTheWriteLockOnlyToApplyChanges() throws IOException {
    release("1", "a");
    try (Cairn writer = Cairn.open(index)) {
      assertThat(eager(feed).run(index).commits()).isZero();
      write(root.resolve("2/a.nt"), about("a", "b"));
      refused(eager(feed), "another writer");
      assertThat(eager(feed).run(writer).changes()).isEqualTo(new Changes(1, 0));
    }
  }

  @Test
  void realReleasesEndAsAFreshLoadOfTheNewer() throws IOException {
    Thorough.assume();
    Path real = PublicData.file("dbpedia/releases");
    eager(Releases.in(real).version("2024.08.21")).run(index);
    assertThat(eager(Releases.in(real)).run(index).changes()).isEqualTo(new Changes(5762, 1137));
    try (Cairn fresh = Cairn.open(temp.resolve("fresh"))) {
      fresh.load(real.resolve("2025.08.20"));
    }
    assertThat(Sets.symmetricDifference(dump(index), dump(temp.resolve("fresh")))).isEmpty();
  }
}
