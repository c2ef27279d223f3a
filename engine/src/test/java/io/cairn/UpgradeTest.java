package io.cairn;

import static io.cairn.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.atlas.json.JsonObject;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.Lock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Writes, reads, checks and copies an index of {@link Format1}. */
@Isolated("sets java.io.tmpdir")
class UpgradeTest {
  private static final String TMPDIR = "java.io.tmpdir";
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000);

  private final String usualTemporary = System.getProperty(TMPDIR);

  @TempDir Path root;
  private Path folder;
  private Path temporary;

  @BeforeEach
  void copyTheIndex() throws IOException {
    folder = Format1.copyTo(root.resolve("index"));
    temporary = Files.createDirectory(root.resolve("tmp"));
    System.setProperty(TMPDIR, temporary.toString());
  }

  @AfterEach
  void restoreTheProperty() {
    System.setProperty(TMPDIR, usualTemporary);
  }

  @Test
  void aWriterUpgradesInPlaceAndGoesOn() throws IOException {
    Files.writeString(folder.resolve("landmarks"), "of the old segments");
    try (Cairn cairn = Cairn.open(folder)) {
      assertThat(cairn.statistics().format()).isEqualTo(Manifest.FORMAT);
      assertThat(folder.resolve("landmarks")).doesNotExist();
      Format1.assertWhole(cairn);
      String statement = " DATA { :town3 :near :town12 }";
      assertThat(cairn.update("INSERT" + statement)).isEqualTo(new Changes(1, 0));
      assertThat(cairn.update("DELETE" + statement)).isEqualTo(new Changes(0, 1));
    }
    Format1.assertUpgraded(folder);
  }

  @Test
  void upgradesOnRequestWithProgressAndOnce() throws IOException {
    List<Long> steps = new ArrayList<>();
    Source.Progress progress =
        (read, total) -> {
          assertThat(total).isEqualTo(Format1.STATEMENTS);
          steps.add(read);
        };
    assertThat(Cairn.upgrade(folder, progress)).isTrue();
    assertThat(steps).isSorted().startsWith(0L).endsWith((long) Format1.STATEMENTS);
    Format1.assertUpgraded(folder);

    var upgraded = Format1.files(folder);
    assertThat(Cairn.upgrade(folder)).isFalse();
    assertThat(Format1.files(folder)).isEqualTo(upgraded);
  }

  @Test
  void anUpgradeThatIsRefusedOrInterruptedChangesNothing() throws IOException {
    assertFails(Kind.NOT_AN_INDEX, "no such folder", () -> Cairn.upgrade(root.resolve("typo")));
    assertThat(root.resolve("typo")).doesNotExist();
    assertFails(Kind.INPUT, "block size 4", () -> Cairn.open(folder, 8));
    try (Directory directory = FSDirectory.open(folder);
        Lock unused = directory.obtainLock("write.lock")) {
      assertFails(Kind.LOCKED, "another writer", () -> Cairn.upgrade(folder));
    }
    for (long moment : new long[] {0, Format1.STATEMENTS}) {
      Source.Progress interrupting =
          (read, total) -> {
            if (read == moment) {
              Thread.currentThread().interrupt();
            }
          };
      assertFails(Kind.CANCELLED, "interrupted", () -> Cairn.upgrade(folder, interrupting));
      assertThat(Thread.interrupted()).isTrue();
    }
    Format1.assertUntouched(folder);
  }

  @Test
  void aReaderLeavesNoTraceInAReadOnlyFolderNorInTheTemporaryOne() throws IOException {
    // The superuser may write anyway, but even a file that came and went would change the time.
    Files.setLastModifiedTime(folder, LONG_AGO);
    assertThat(folder.toFile().setWritable(false, false)).isTrue();
    Snapshot outliving;
    try (Cairn cairn = Cairn.openReadOnly(folder)) {
      Format1.assertWhole(cairn);
      assertThat(temporary).isEmptyDirectory();
      outliving = cairn.snapshot();
    } finally {
      assertThat(folder.toFile().setWritable(true)).isTrue();
    }
    try (outliving) {
      Format1.assertWhole(outliving);
    }
    Format1.assertUntouched(folder);
    assertThat(Files.getLastModifiedTime(folder)).isEqualTo(LONG_AGO);
  }

  @Test
  void aReaderCopiesEachCommitOnceAndFollowsThroughTheUpgrade() throws IOException {
    Path live = Folders.copy(Format1.FIXTURE.resolveSibling("format-1"), root.resolve("live"));
    try (Cairn reader = Cairn.openReadOnly(live);
        Snapshot first = reader.snapshot()) {
      Files.setLastModifiedTime(temporary, LONG_AGO);
      Model.assertHolds(reader, Sample.statements());
      assertThat(Files.getLastModifiedTime(temporary)).isEqualTo(LONG_AGO);

      // As a commit of release 1 does: new files come, and then the old ones go.
      List<String> replaced = Folders.committed(live);
      Format1.copyTo(live);
      for (String name : replaced) {
        Files.delete(live.resolve(name));
      }
      Format1.assertWhole(reader);

      try (Cairn writer = Cairn.open(live)) {
        Format1.assertWhole(reader);
        writer.update("INSERT DATA { :Lyon :motto 'avant' }");
        assertThat(reader.find(Concept.matching("avant"))).containsExactly(Format1.iri("Lyon"));
      }
      assertThat(first.statements()).hasSameElementsAs(Sample.statements());
    }
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aReaderSweepsTheCopyOfAKilledProcessButNotOneInTheMaking() throws IOException {
    Path abandoned = Files.createDirectories(temporary.resolve("cairn-upgrade-1/index"));
    Files.writeString(abandoned.resolve("_0.cfs"), "half a segment");
    Path busy = Files.createDirectories(temporary.resolve("cairn-upgrade-2/index")).getParent();
    try (Directory directory = FSDirectory.open(busy);
        Lock unused = directory.obtainLock("lock");
        Cairn cairn = Cairn.openReadOnly(folder)) {
      cairn.snapshot().close();
      assertThat(Folders.names(temporary)).containsExactly("cairn-upgrade-2");
    }
  }

  @Test
  void aReaderWithNowhereToCopySaysSoAndTriesAgain() throws IOException {
    Files.delete(temporary);
    try (Cairn cairn = Cairn.openReadOnly(folder)) {
      assertFails(Kind.STORAGE, temporary + " (java.io.tmpdir)", cairn::snapshot);
      Files.createDirectory(temporary);
      Format1.assertWhole(cairn);
    }
  }

  @Test
  void statisticsCheckAndBackupNeedNoCopyAndKeepTheFormat() throws IOException {
    Files.delete(temporary);
    JsonObject released = JSON.read(Format1.FIXTURE.resolve("stats.json").toString());
    Path backup = root.resolve("backup");
    try (Cairn cairn = Cairn.openReadOnly(folder)) {
      Statistics statistics = cairn.statistics();
      assertThat(statistics.format()).isEqualTo(1);
      assertThat(statistics.bytes()).isEqualTo(released.getNumber("bytes").longValue());
      assertThat(cairn.check().problems()).isEmpty();
      assertThat(cairn.backup(backup)).isEqualTo(statistics);
    }
    Format1.assertUntouched(folder);
    assertThat(Format1.files(folder)).containsAllEntriesOf(Format1.files(backup));
    assertThat(Cairn.upgrade(backup)).isTrue();
    Format1.assertUpgraded(backup);
  }

  /** Opening verifies only so many bytes, and a wrong one must not get a new checksum. */
  @Test
  void damageIsNamedAndNeverLoaded() throws IOException {
    Folders.flip(folder.resolve("_7_Lucene90_0.dvd"), 9000, 1);
    var damaged = Format1.files(folder);
    String message = "_7_Lucene90_0.dvd is damaged";
    System.setProperty("cairn.verifyBytes", "1");
    try (Cairn reader = Cairn.openReadOnly(folder)) {
      assertFails(Kind.CORRUPT, message, reader::snapshot);
      assertFails(Kind.CORRUPT, message, () -> Cairn.open(folder));
    } finally {
      System.clearProperty("cairn.verifyBytes");
    }
    assertThat(Cairn.check(folder).problems()).singleElement().asString().contains(message);
    assertThat(Format1.files(folder)).isEqualTo(damaged);
  }
}
