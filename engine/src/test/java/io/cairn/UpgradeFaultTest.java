package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.CairnException.Kind;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.tests.store.MockDirectoryWrapper;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Breaks the upgrade of {@link Format1}, and finds the old index or the new one, whole. {@code
 * -Dcairn.seeds=N} runs more seeds.
 */
class UpgradeFaultTest {
  @TempDir Path root;

  private final AtomicLong operations = new AtomicLong();
  private int copies;
  private Path folder;
  private MockDirectoryWrapper disk;

  static LongStream seeds() {
    return LongStream.range(0, Thorough.seeds(1, 20));
  }

  /** Puts a new copy of the index on a disk that fails at the operations with some numbers. */
  private void mount(Random random, LongPredicate failing) throws IOException {
    folder = Format1.copyTo(root.resolve("index" + copies++));
    operations.set(0);
    disk = new MockDirectoryWrapper(new Random(random.nextLong()), FSDirectory.open(folder));
    disk.setThrottling(MockDirectoryWrapper.Throttling.NEVER);
    disk.setUseSlowOpenClosers(false);
    disk.setCheckIndexOnClose(false);
    disk.failOn(
        new MockDirectoryWrapper.Failure() {
          @Override
          public void eval(MockDirectoryWrapper directory) throws IOException {
            if (failing.test(operations.incrementAndGet())) {
              throw new IOException("an injected fault");
            }
          }
        });
  }

  /** Opens the index for writing, and tells whether that succeeded or met a fault of the disk. */
  private boolean upgrades() {
    try {
      Cairn.open(
              folder,
              OptionalInt.empty(),
              plain ->
                  new FilterDirectory(disk) {
                    @Override
                    public void close() throws IOException {
                      plain.close();
                    }
                  })
          .close();
      return true;
    } catch (CairnException e) {
      if (e.kind() != Kind.STORAGE) {
        throw e;
      }
      return false;
    }
  }

  /** Returns moments all through an upgrade, and more near its end, where the commit is. */
  private long[] moments(Random random) throws IOException {
    mount(random, operation -> false);
    assertThat(upgrades()).isTrue();
    long all = operations.get();
    disk.close();
    return LongStream.concat(random.longs(4, 1, all), random.longs(4, all - 150, all)).toArray();
  }

  /** Whichever format is there must have all its files, and the next writer must finish. */
  private void assertOldOrNew(boolean acknowledged) throws IOException {
    if (Upgrade.isNeeded(folder)) {
      assertThat(acknowledged).isFalse();
      assertThat(Format1.files(folder))
          .containsAllEntriesOf(Format1.files(Format1.FIXTURE.resolve("index")));
    }
    try (Cairn cairn = Cairn.open(folder)) {
      // Any write sweeps what a failure has left behind.
      assertThat(cairn.update("DELETE DATA { :no :such :statement }").removed()).isZero();
    }
    Format1.assertUpgraded(folder);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anErrorAtAnyOperation(long seed) throws IOException {
    Random random = new Random(seed);
    int failures = 0;
    for (long moment : moments(random)) {
      mount(random, operation -> operation == moment);
      boolean acknowledged = upgrades();
      failures += acknowledged ? 0 : 1;
      disk.close(); // fails if a file or the lock is still open
      assertOldOrNew(acknowledged);
    }
    assertThat(failures).isPositive();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPowerCutAtAnyOperation(long seed) throws IOException {
    Random random = new Random(seed);
    int failures = 0;
    for (long moment : moments(random)) {
      mount(random, operation -> operation >= moment);
      boolean acknowledged = upgrades();
      failures += acknowledged ? 0 : 1;
      operations.set(Long.MIN_VALUE);
      disk.crash(); // deletes, truncates, zeroes or garbles each file that was not synced
      disk.clearCrash();
      disk.close();
      assertOldOrNew(acknowledged);
    }
    assertThat(failures).isPositive();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aFullDiskLeavesTheOldIndexAndGivesTheRoomBack(long seed) throws IOException {
    Random random = new Random(seed);
    mount(random, operation -> false);
    disk.setMaxSizeInBytes(disk.sizeInBytes() + 1);
    int failures = 0;
    for (; !upgrades(); failures++) {
      Format1.assertUntouched(folder);
      disk.setMaxSizeInBytes(disk.getMaxSizeInBytes() + random.nextInt(20_000));
    }
    assertThat(failures).isGreaterThan(1);
    disk.close();
    Format1.assertUpgraded(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"renaming", "deleting _7"})
  void aKillAt(String step) throws IOException {
    folder = Format1.copyTo(root.resolve("index"));
    try (Child writer = new Child(StallingWriter.class, List.of(), folder, step)) {
      writer.await(step);
      writer.kill();
    }
    assertThat(Upgrade.isNeeded(folder)).isEqualTo(!step.startsWith("deleting"));
    assertOldOrNew(false);
  }
}
