package io.cairn;

import static io.cairn.RandomRdf.iri;
import static io.cairn.TransactionTest.assertFails;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.store.IndexFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Fills a real file system, which also reaches what Lucene does not write: the log, scratch memory,
 * and the segments that threads build. It needs one of its own:
 *
 * <pre>
 * mount -t tmpfs -o size=24m tmpfs FOLDER
 * mvn test -pl engine -Dtest=FullDiskTest -Dcairn.smallDisk=FOLDER
 * </pre>
 */
@EnabledIfSystemProperty(
    named = "cairn.smallDisk",
    matches = ".+",
    disabledReason = "cairn.smallDisk names no file system that may be filled")
class FullDiskTest {
  private static final long LARGEST_DISK = 64 << 20;
  private static final String FULL = "No space left";

  private Path root;
  private Path folder;
  private Path filler;

  @BeforeEach
  void makeFolder() throws IOException {
    Path disk = Path.of(System.getProperty("cairn.smallDisk"));
    assertThat(Files.getFileStore(disk).getTotalSpace()).isLessThanOrEqualTo(LARGEST_DISK);
    root = Files.createTempDirectory(disk, "full");
    folder = root.resolve("index");
    filler = root.resolve("filler");
  }

  @AfterEach
  void removeFolder() throws IOException {
    MoreFiles.deleteRecursively(root, RecursiveDeleteOption.ALLOW_INSECURE);
  }

  private void leaveFree(long bytes) throws IOException {
    Files.deleteIfExists(filler);
    long free = Files.getFileStore(root).getUsableSpace();
    Files.write(filler, new byte[(int) Math.max(0, free - bytes)]);
  }

  @Test
  void commitsFailWholeAndGoOnOnceThereIsRoom() throws IOException {
    int last = 0;
    int failures = 0;
    for (int round = 0; round < 30; round++) {

      leaveFree(512L * round * round);
      for (int opening = 0; opening < 2; opening++) {
        try (Cairn cairn = Cairn.open(folder, History.BLOCK_SIZE)) {
          for (int commit = 0; commit < 3; commit++) {
            last = History.SMALL.advance(cairn);
          }
        } catch (CairnException e) {
          assertThat(e)
              .hasMessageContaining(FULL)
              .hasFieldOrPropertyWithValue("kind", Kind.STORAGE);
          failures++;
        }
      }
      if (IndexFolder.hasCommit(folder)) {
        assertThat(History.SMALL.verify(folder)).isEqualTo(last);
      }
    }
    assertThat(failures).isBetween(10, 59);
    assertThat(last).isPositive();
  }

  @Test
  void aLargeBatchThatFailsGivesItsRoomBack() throws IOException {
    History history = new History(2);
    try (Cairn cairn = Cairn.open(folder, History.BLOCK_SIZE)) {
      history.advance(cairn);

      List<String> before = Folders.names(folder);
      for (long free : new long[] {100_000, 1_000_000, 2_500_000}) {
        leaveFree(free);
        assertFails(Kind.STORAGE, FULL, () -> history.advance(cairn));
        assertThat(Folders.names(folder)).isEqualTo(before);
        assertThat(history.verify(folder)).isEqualTo(1);
      }
      Files.delete(filler);
      assertThat(history.advance(cairn)).isEqualTo(history.verify(folder));
    }
  }

  @Test
  void soDoesOneThatSpills() throws IOException {
    try (Cairn cairn = Cairn.open(folder);
        Transaction transaction = cairn.begin()) {
      String text = "-".repeat(1 << 20);
      long free = Files.getFileStore(root).getUsableSpace();
      assertFails(
          Kind.STORAGE,
          FULL,
          () ->
              IntStream.range(0, Integer.MAX_VALUE)
                  .forEach(
                      i -> transaction.add(iri("s"), iri("p"), createLiteralString(text + i))));
      assertThat(Files.getFileStore(root).getUsableSpace()).isEqualTo(free);
      assertThat(History.SMALL.advance(cairn)).isEqualTo(1);
    }
  }

  @Test
  void aBackupThatFailsLeavesNothing() throws IOException {
    try (Cairn cairn = Cairn.openReadOnly(Sample.write(folder))) {
      leaveFree(12_000);
      assertFails(Kind.STORAGE, FULL, () -> cairn.backup(root.resolve("copy")));
      assertThat(root.resolve("copy")).doesNotExist();
    }
  }
}
