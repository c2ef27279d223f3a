package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
          .isEqualTo(new Statistics(7, 6, 3, 1, 1, 8, 2, 0, 1, 1, 1, bytes, counts.bytesByPart()));
      assertThat(counts.bytesByPart().values().stream().mapToLong(n -> n).sum()).isEqualTo(bytes);
      assertThat(counts.bytesByPart())
          .allSatisfy((part, size) -> assertThat(size > 0).isEqualTo(!part.equals("ranges")));
      Path copy = root.resolve("copy");
      assertThat(cairn.backup(copy).statements()).isEqualTo(7);
      assertThat(Cairn.check(copy).problems()).isEmpty();
      assertThatThrownBy(() -> cairn.backup(copy)).hasMessageContaining("not an empty folder");
    }
  }
}
