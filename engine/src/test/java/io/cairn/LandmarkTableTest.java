package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.LandmarkTable;
import io.cairn.internal.index.store.PostingList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The landmark table answers lookups, and does so again whatever has happened to its file. */
class LandmarkTableTest {
  @TempDir Path folder;

  private Path table() {
    return folder.resolve("landmarks");
  }

  private Path stamp() {
    return folder.resolve("landmarks.stamp");
  }

  /** Commits, and asserts that the table then finds every block. */
  private void commitAndUse() {
    try (Cairn cairn = Cairn.open(folder, History.BLOCK_SIZE)) {
      History.SMALL.advance(cairn);
      assertFindsEveryBlock(cairn);
      try (Snapshot snapshot = cairn.snapshot()) {
        History.SMALL.verify(snapshot);
      }
    }
    assertThat(stamp()).exists();
  }

  /** A merge may be committed at any time, and the table then has to catch up again. */
  static void assertFindsEveryBlock(Cairn cairn) {
    while (true) {
      try (IndexView view = cairn.store().acquire()) {
        long hits = hitsIn(view, cairn.store().landmarks());
        try (IndexView latest = cairn.store().acquire()) {
          if (latest == view) {
            assertThat(hits).isPositive().isEqualTo(cairn.statistics().blocks());
            return;
          }
        }
      }
    }
  }

  private static long hitsIn(IndexView view, LandmarkTable table) {
    table.await();
    long before = table.hits();
    for (int id : view.ids(Keys.Kind.DIRECTORY)) {
      PostingList list = view.list(id);
      for (int i = 0; i < list.directory().size(); i++) {
        int landmark = list.directory().landmark(i);
        assertThat(list.documentOf(landmark)).isEqualTo(view.find(Keys.block(id, landmark)));
      }
    }
    return table.hits() - before;
  }

  @Test
  void itStartsOnceAsManyBlocksWereSearchedForAsThereAre() {
    try (Cairn cairn = Cairn.open(folder)) {
      for (int relation = 0; relation < 10; relation++) {
        cairn.update("INSERT DATA { <urn:a> <urn:r%d> <urn:b> }".formatted(relation));
      }
      cairn.update("INSERT DATA { <urn:a> <urn:r0> <urn:c> }");
    }
    assertThat(table()).doesNotExist();
    try (Cairn cairn = Cairn.open(folder)) {
      for (int object = 0; object < 20; object++) {
        cairn.update("INSERT DATA { <urn:a> <urn:r0> <urn:o%d> }".formatted(object));
      }
    }
    assertThat(stamp()).exists();
  }

  @Test
  void aFileThatWasClosedIsUsedAgain(@TempDir Path other) throws IOException {
    commitAndUse();
    Path link = Files.createLink(other.resolve("link"), table());
    commitAndUse();
    assertThat(Files.isSameFile(link, table())).isTrue();
  }

  @Test
  void aMissingOrUnclosedFileIsRebuilt() throws IOException {
    commitAndUse();
    Files.delete(table());
    commitAndUse();
    Files.delete(stamp());
    commitAndUse();
  }

  @Test
  void aStaleFileCatchesUp() throws IOException {
    commitAndUse();
    byte[] oldTable = Files.readAllBytes(table());
    byte[] oldStamp = Files.readAllBytes(stamp());
    commitAndUse();
    Files.write(table(), oldTable);
    commitAndUse();
    Files.write(table(), oldTable);
    Files.write(stamp(), oldStamp);
    commitAndUse();
  }

  @Test
  void aDamagedFileOrStampIsRebuilt() throws IOException {
    commitAndUse();
    for (Path file : List.of(table(), stamp())) {
      Folders.flip(file, 10, 1);
      commitAndUse();
      Folders.flip(file, Files.size(file) / 2, 0xFF);
      commitAndUse();
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 20));
      commitAndUse();
    }
  }

  @Test
  void aFullFileIsReplacedByALargerOne() throws IOException {
    try (Cairn cairn = Cairn.open(folder, 1)) {
      cairn.update("INSERT DATA { <urn:a> <urn:b> <urn:c> }");
      assertFindsEveryBlock(cairn);
      long small = Files.size(table());
      try (Transaction transaction = cairn.begin()) {
        IntStream.range(0, 2000)
            .forEach(i -> transaction.add(iri("s" + i), iri("p"), iri("o" + i)));
        transaction.commit();
      }
      assertFindsEveryBlock(cairn);
      assertThat(Files.size(table())).isGreaterThan(small);
    }
  }

  @Test
  void aFileThatCannotBeMadeOnlyTurnsTheTableOff() throws IOException {
    commitAndUse();
    Files.delete(table());
    Files.createDirectories(table().resolve("in the way"));
    try (Cairn cairn = Cairn.open(folder)) {
      History.SMALL.advance(cairn);
      cairn.store().landmarks().await();
      History.SMALL.advance(cairn);
      assertThat(cairn.store().landmarks().hits()).isZero();
    }
    assertThat(History.SMALL.verify(folder)).isEqualTo(3);
  }
}
