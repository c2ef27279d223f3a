package io.cairn;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.PinnedCommit;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.tests.store.MockDirectoryWrapper;
import org.apache.lucene.util.IORunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs a {@link History} on Lucene's fault-injecting directory, which also fails on a file that is
 * left open. {@code -Dcairn.seeds=N} runs more seeds.
 */
class FaultInjectionTest {
  private static final History HISTORY = History.SMALL;

  /** About how many reads, writes and other calls a checkpoint makes. */
  private static final int OPERATIONS_A_COMMIT = 6000;

  private static final int LOG_WEIGHT = 1000;

  @TempDir Path folder;

  private MockDirectoryWrapper disk;
  private final FaultyLog log = new FaultyLog();
  private int acknowledged;

  static LongStream seeds() {
    return LongStream.range(0, Thorough.seeds(1, 20));
  }

  private void mount(Random random) throws IOException {
    disk = new MockDirectoryWrapper(random, FSDirectory.open(folder));
    disk.setThrottling(MockDirectoryWrapper.Throttling.NEVER);
    disk.setUseSlowOpenClosers(false);
    disk.setCheckIndexOnClose(false);
  }

  /** Opens the index so that closing it leaves the disk to the test, which sees its failures. */
  private Cairn open() {
    return Cairn.open(
        folder,
        OptionalInt.of(History.BLOCK_SIZE),
        plain ->
            new FilterDirectory(disk) {
              @Override
              public void close() throws IOException {
                plain.close();
              }
            },
        log);
  }

  private void failWhen(BooleanSupplier failing) {
    // A commit in the log makes two calls where a checkpoint makes thousands.
    IORunnable fault =
        () -> {
          for (int weight = 0; weight < LOG_WEIGHT; weight++) {
            if (failing.getAsBoolean()) {
              throw new IOException("an injected fault");
            }
          }
        };
    log.beforeAppend = fault;
    log.beforeSync = fault;
    disk.failOn(
        new MockDirectoryWrapper.Failure() {
          @Override
          public void eval(MockDirectoryWrapper directory) throws IOException {
            if (failing.getAsBoolean()) {
              throw new IOException("an injected fault");
            }
          }
        });
  }

  /** Runs some work, and tells whether it ended in a failure of the storage. */
  private static boolean fails(Runnable work) {
    try {
      work.run();
      return false;
    } catch (CairnException e) {
      if (e.kind() != Kind.STORAGE) {
        throw e;
      }
      return true;
    }
  }

  private void advance(Cairn cairn) {
    acknowledged = HISTORY.advance(cairn);
  }

  /** Commits once the fault is over. A merge that met it may yet take one transaction with it. */
  private void recover(Cairn cairn) {
    if (fails(() -> advance(cairn))) {
      advance(cairn);
    }
  }

  private void verify(Cairn cairn) {
    try (Snapshot snapshot = cairn.snapshot()) {
      int found = HISTORY.verify(snapshot);
      assertThat(found).isBetween(acknowledged, acknowledged + 1);
      assertThat(HISTORY.verify(folder)).isEqualTo(found);
      acknowledged = found;
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anInstanceOutlivesErrorsAtAnyOperation(long seed) throws IOException {
    Random random = new Random(seed);
    mount(new Random(seed));
    AtomicLong countdown = new AtomicLong(-1);
    failWhen(() -> countdown.decrementAndGet() == 0);
    int failures = 0;
    try (Cairn cairn = open()) {
      for (int round = 0; round < 12; round++) {
        countdown.set(random.nextInt(OPERATIONS_A_COMMIT));
        failures += fails(() -> advance(cairn)) ? 1 : 0;
        countdown.set(-1);
        verify(cairn);
        recover(cairn);
      }
    }
    assertThat(failures).isPositive();
    disk.close();
  }

  private static boolean isClosingAView() {
    return Stream.of(new Throwable().getStackTrace())
        .anyMatch(frame -> frame.toString().contains(IndexView.class.getName() + ".close("));
  }

  @Test
  void aFaultInLettingGoOfAViewFailsNothing() throws IOException {
    mount(new Random(0));
    AtomicLong faults = new AtomicLong();
    failWhen(() -> isClosingAView() && faults.incrementAndGet() > 0);
    for (int round = 0; round < 12; round++) {
      try (Cairn cairn = open()) {
        advance(cairn);
        advance(cairn);
        verify(cairn);
      }
    }
    assertThat(faults).hasPositiveValue();
    disk.close();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anInstanceOutlivesAFullDisk(long seed) throws IOException {
    Random random = new Random(seed);
    mount(new Random(seed));
    log.beforeAppend =
        () -> {
          if (disk.getMaxSizeInBytes() > 0 && disk.sizeInBytes() >= disk.getMaxSizeInBytes()) {
            throw new IOException("No space left on device");
          }
        };
    try (Cairn cairn = open()) {
      for (int round = 0; round < 3; round++) {
        disk.setMaxSizeInBytes(disk.sizeInBytes() + 1 + random.nextInt(12_000));
        while (!fails(() -> advance(cairn))) {
          disk.setMaxSizeInBytes(disk.getMaxSizeInBytes() - 2000);
        }
        disk.setMaxSizeInBytes(disk.sizeInBytes() + 1 + random.nextInt(1000));
        assertThat(fails(() -> advance(cairn)))
            .as("the checkpoint that follows a failure")
            .isTrue();
        verify(cairn);
        try (PinnedCommit commit = PinnedCommit.open(folder)) {
          assertThat(Folders.committed(folder)).containsExactly(commit.listAll());
        }
        disk.setMaxSizeInBytes(0);
        recover(cairn);
      }
    }
    disk.close();
  }

  @Test
  void leftoversThatFillTheDiskGoBeforeAnythingIsWritten() throws IOException {
    Cairn.open(folder, History.BLOCK_SIZE).close();
    Files.write(folder.resolve("_9.cfs"), new byte[1]);
    UnaryOperator<Directory> full =
        plain ->
            new FilterDirectory(plain) {
              @Override
              public void deleteFile(String name) throws IOException {
                Uninterruptibles.sleepUninterruptibly(
                    name.equals("_9.cfs") ? 500 : 0, MILLISECONDS);
                in.deleteFile(name);
              }

              @Override
              public IndexOutput createOutput(String name, IOContext context) throws IOException {
                if (Files.exists(folder.resolve("_9.cfs"))) {
                  throw new IOException("No space left on device");
                }
                return in.createOutput(name, context);
              }
            };
    try (Cairn cairn = Cairn.open(folder, OptionalInt.empty(), full)) {
      assertThat(cairn.update("INSERT DATA { <urn:a> <urn:b> <urn:c> }").added()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPowerCutLosesOnlyWhatWasNotAcknowledged(long seed) throws IOException {
    Random random = new Random(seed);
    for (int round = 0; round < 8; round++) {
      mount(new Random(random.nextLong()));
      AtomicLong powerLeft =
          new AtomicLong(random.nextInt(round == 0 ? 100 : 4 * OPERATIONS_A_COMMIT));
      failWhen(() -> powerLeft.decrementAndGet() < 0);
      Runnable writeUntilItFails =
          () -> {
            try (Cairn cairn = open()) {
              while (true) {
                advance(cairn);
              }
            }
          };
      assertThat(fails(writeUntilItFails)).isTrue();
      powerLeft.set(Long.MAX_VALUE);
      disk.crash(); // deletes, truncates, zeroes or garbles each file that was not synced
      log.cutPower(random);
      disk.clearCrash();
      disk.close();
      try (Cairn cairn = Cairn.open(folder, History.BLOCK_SIZE)) {
        verify(cairn);
      }
    }
    assertThat(acknowledged).isPositive();
  }
}
