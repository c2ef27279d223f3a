package io.cairn.internal.index.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MappedDirectoryTest {
  @TempDir Path folder;

  @Test
  void namesASmallFileThatCannotBeRead() throws IOException {
    Path file = Files.createDirectory(folder.toRealPath().resolve("_0.si"));
    try (Directory directory = MappedDirectory.of(folder)) {
      assertThatThrownBy(() -> directory.openInput("_0.si", IOContext.READONCE))
          .hasMessageContaining(file.toString());
    }
  }

  @Test
  void anInterruptAtAnyMomentOfOpeningIsACancellation() throws Exception {
    Files.write(folder.resolve("_0.cfs"), new byte[1000]);
    Random random = new Random(0);
    try (Directory directory = MappedDirectory.of(folder)) {
      for (int round = 0; round < 200; round++) {
        FutureTask<Kind> outcome = new FutureTask<>(() -> openUntilItFails(directory));
        Thread opener = new Thread(outcome);
        opener.start();
        LockSupport.parkNanos(random.nextLong(500_000));
        opener.interrupt();
        assertThat(outcome.get()).isEqualTo(Kind.CANCELLED);
      }
    }
  }

  private static Kind openUntilItFails(Directory directory) {
    try {
      while (true) {
        directory.openInput("_0.cfs", IOContext.READ).close();
      }
    } catch (IOException e) {
      return StorageErrors.of(e).kind();
    }
  }
}
