package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterruptedReaderTest {
  @Test
  void leavesTheWriterItsLock(@TempDir Path folder) {
    try (Cairn cairn = Cairn.open(folder)) {
      for (int round = 0; round < 4; round++) {
        Snapshot old = cairn.snapshot();
        String replace = "CLEAR ALL ; INSERT DATA { <urn:a> <urn:p> " + round + " }";
        assertThat(cairn.update(replace).added()).isEqualTo(1);
        Thread.currentThread().interrupt();
        old.close();
        assertThat(Thread.interrupted()).isTrue();
      }
    }
  }
}
