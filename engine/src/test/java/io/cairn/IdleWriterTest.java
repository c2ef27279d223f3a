package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An index that stays open gives back the room of what was removed, with no further commit. */
class IdleWriterTest {
  @TempDir Path folder;

  @Test
  @Timeout(120)
  void commitsItsMerges() throws IOException, InterruptedException {
    try (Cairn cairn = Cairn.open(folder)) {
      try (Transaction transaction = cairn.begin()) {
        for (int i = 0; i < 20_000; i++) {
          transaction.add(iri("s" + i), iri(i % 10 == 0 ? "stays" : "goes"), iri("o" + i));
        }
        transaction.commit();
      }
      long full = segmentBytes();
      cairn.update("DELETE WHERE { ?s <http://example.org/goes> ?o }");
      while (segmentBytes() > full / 3) {
        Thread.sleep(50);
      }
      assertThat(cairn.find(Concept.subjectOf(iri("stays"), Concept.anything()))).hasSize(2000);
      try (Cairn reader = Cairn.openReadOnly(folder)) {
        assertThat(reader.statistics().statements()).isEqualTo(2000);
      }
    }
  }

  private long segmentBytes() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.getFileName().toString().startsWith("_"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }
}
