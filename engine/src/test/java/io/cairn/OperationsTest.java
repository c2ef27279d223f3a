package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.internal.index.store.Attachments;
import io.cairn.internal.index.store.Backup;
import io.cairn.internal.index.store.PinnedCommit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Statistics and backups. */
class OperationsTest {
  @TempDir Path root;

  @Test
  void statisticsCountWhatIsThereAndAccountForEveryByte() throws IOException {
    Path folder = root.resolve("index");
    try (Cairn cairn = Cairn.open(folder, 1)) {
      cairn.update(
          """
          PREFIX : <http://example.org/>
          INSERT DATA { :a a :C ; :p :b, :c, :d, :e, :f . GRAPH :g { :a :name "Ann" } }
          """);
    }
    try (Cairn cairn = Cairn.openReadOnly(folder);
        Stream<Path> files = Files.list(folder)) {
      Statistics counts = cairn.statistics();
      long bytes = files.mapToLong(file -> file.toFile().length()).sum();
      assertThat(counts)
          .isEqualTo(new Statistics(7, 6, 3, 1, 1, 9, 2, 0, 1, 1, 2, bytes, counts.bytesByPart()));
      assertThat(counts.bytesByPart().values().stream().mapToLong(n -> n).sum()).isEqualTo(bytes);
      assertThat(counts.bytesByPart())
          .allSatisfy((part, size) -> assertThat(size > 0).isEqualTo(!part.equals("ranges")));
      Path copy = root.resolve("copy");
      assertThat(cairn.backup(copy).statements()).isEqualTo(7);
      assertThat(Cairn.check(copy).problems()).isEmpty();
      assertThatThrownBy(() -> cairn.backup(copy)).hasMessageContaining("not an empty folder");
    }
  }

  private static Path attach(Cairn cairn, String name, int bytes) throws IOException {
    Path file = Files.write(cairn.folder().resolve(name), new byte[bytes]);
    try (Transaction transaction = cairn.begin()) {
      transaction.setMetadata("file:ledger", name);
      transaction.commit();
    }
    return file;
  }

  @Test
  void aBackupMovesOnWhenAWriterReplacesAnAttachedFile() throws IOException {
    Path copy = root.resolve("copy");
    try (Cairn cairn = Cairn.open(root.resolve("index"))) {
      Path first = attach(cairn, "first", 1);
      try (PinnedCommit pinned = PinnedCommit.open(cairn.folder())) {
        attach(cairn, "second", 2);
        Files.delete(first);
        assertThat(Attachments.missing(pinned)).isEmpty();
        Backup.copy(pinned, copy);
      }
    }
    assertThat(copy.resolve("second")).hasSize(2);
    assertThat(Cairn.check(copy).problems()).isEmpty();
  }

  @Test
  void anAttachedFileIsCountedAndMissed() throws IOException {
    Path copy = root.resolve("copy");
    try (Cairn cairn = Cairn.open(root.resolve("index"))) {
      Path file = attach(cairn, "ledger", 10_000);
      assertThat(cairn.statistics().bytesByPart().get("other")).isGreaterThan(10_000);
      Files.delete(file);
      assertThat(cairn.check().problems())
          .singleElement()
          .asString()
          .contains(file + " is missing");
      assertThatThrownBy(() -> cairn.backup(copy)).hasMessageContaining(file.toString());
      assertThat(copy).doesNotExist();
    }
  }
}
