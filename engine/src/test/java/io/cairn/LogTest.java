package io.cairn;

import static io.cairn.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.log.LogFiles;
import io.cairn.internal.index.store.PinnedCommit;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.vocabulary.RDF;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IORunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commits that only the log has: who sees them, what they share, and what a damaged log does. */
class LogTest {
  @TempDir Path root;
  private final FaultyLog disk = new FaultyLog();

  private Cairn open() {
    return Cairn.open(
        root.resolve("index"), OptionalInt.of(History.BLOCK_SIZE), plain -> plain, disk);
  }

  private static Changes insert(Cairn cairn, int value) {
    return cairn.update("INSERT DATA { <urn:s%d> <urn:p> %d }".formatted(value, value));
  }

  private static long count(Cairn cairn) {
    try (Snapshot snapshot = cairn.snapshot()) {
      return snapshot.count(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
    }
  }

  /** Returns an index whose checkpoint has one commit, and whose log has five more. */
  private Path withTail() {
    try (Cairn cairn = open()) {
      History.SMALL.advance(cairn);
      IntStream.range(0, 5).forEach(i -> History.SMALL.advance(cairn));
      Path copy = root.resolve("copy");
      cairn.backup(copy);
      assumeTrue(hasTail(copy), "the writer was idle for a second");
      return copy;
    }
  }

  private static boolean hasTail(Path folder) {
    try (PinnedCommit commit = PinnedCommit.open(folder)) {
      return commit.segments().getUserData().get("COMMIT").equals("1");
    }
  }

  @Test
  void aReaderOnDiskSeesEachCommitAtOnceAndWritesNothing() throws IOException {
    try (Cairn cairn = open();
        Cairn reader = Cairn.openReadOnly(cairn.folder())) {
      for (int commit = 1; commit <= 12; commit++) {
        History.SMALL.advance(cairn);
        if (commit % 4 != 2) {
          try (Snapshot snapshot = reader.snapshot()) {
            assertThat(History.SMALL.verify(snapshot)).isEqualTo(commit);
            assertThat(snapshot.commit()).isEqualTo(commit);
          }
        }
      }
      assertThat(reader.statistics().statements()).isEqualTo(count(cairn));
    }
  }

  @Test
  void aBackupHasTheLogAndItsNextWriterMakesACheckpointOfThat() throws IOException {
    Path copy = withTail();
    var before = Folders.content(copy);
    assertThat(History.SMALL.verify(copy)).isEqualTo(6);
    assertThat(Folders.content(copy)).isEqualTo(before);
    try (Cairn cairn = Cairn.open(copy)) {
      History.SMALL.advance(cairn);
    }
    for (String name : Folders.names(copy)) {
      if (name.startsWith("log-")) {
        Files.delete(copy.resolve(name));
      }
    }
    assertThat(History.SMALL.verify(copy)).isEqualTo(7);
  }

  @Test
  void aTornTailIsDroppedAndDamageBeforeItIsNamed() throws IOException {
    Path copy = withTail();
    Path log = copy.resolve("log-1.cairn");
    byte[] whole = Files.readAllBytes(log);
    for (byte[] torn :
        List.of(
            Arrays.copyOf(whole, whole.length - 1),
            Arrays.copyOf(Arrays.copyOf(whole, whole.length - 9), whole.length + 4096))) {
      Files.write(log, torn);
      assertThat(History.SMALL.verify(copy)).isEqualTo(5);
    }
    Files.write(log, whole);
    for (long at : new long[] {0, 9, whole.length / 2}) {
      Folders.flip(log, at, 4);
      assertFails(Kind.CORRUPT, log + " is damaged at byte", () -> Cairn.openReadOnly(copy));
      assertFails(Kind.CORRUPT, log + " is damaged at byte", () -> Cairn.open(copy));
      assertThat(Cairn.check(copy).problems()).singleElement().asString().contains("log-1.cairn");
      Folders.flip(log, at, 4);
    }
    // The record of the checkpoint's own commit is only history.
    Folders.flip(log, 100, 4);
    assertThat(Cairn.check(copy).problems())
        .singleElement()
        .asString()
        .contains("log-1.cairn is damaged at byte 20");
    Files.write(log, Arrays.copyOf(whole, 100));
    assertFails(Kind.CORRUPT, "cut short", () -> Cairn.open(copy));
    Files.delete(log);
    assertFails(Kind.CORRUPT, "log-1.cairn", () -> Cairn.open(copy));
  }

  /** Starts a commit, and returns once it is syncing, which it does until the latch opens. */
  private Future<Changes> stall(
      Cairn cairn, ExecutorService pool, CountDownLatch go, IORunnable then)
      throws InterruptedException {
    CountDownLatch syncing = new CountDownLatch(1);
    disk.beforeSync =
        () -> {
          syncing.countDown();
          Uninterruptibles.awaitUninterruptibly(go);
          then.run();
        };
    Future<Changes> first = pool.submit(() -> insert(cairn, 1));
    syncing.await();
    return first;
  }

  private static void awaitInLog(Cairn reader, int statements) throws InterruptedException {
    while (count(reader) < statements) {
      Thread.sleep(5);
    }
  }

  @Test
  void thoseWhoWaitShareOneSyncAndOneWhoFailsTakesNoOther() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    CountDownLatch go = new CountDownLatch(1);
    try (Cairn cairn = open();
        Cairn reader = Cairn.openReadOnly(cairn.folder())) {
      insert(cairn, 0);
      List<Future<Changes>> group = new ArrayList<>(List.of(stall(cairn, pool, go, () -> {})));
      int syncs = disk.syncs.get();
      IntStream.range(2, 10).forEach(i -> group.add(pool.submit(() -> insert(cairn, i))));
      awaitInLog(reader, 10);
      assertThatThrownBy(
              () -> cairn.update("INSERT DATA { <urn:a> <urn:b> 1 } ; LOAD <file:///absent.nt>"))
          .isInstanceOf(CairnException.class);
      assertThat(count(cairn)).as("what is visible before the sync").isOne();
      assertThat(group).noneMatch(Future::isDone);
      go.countDown();
      for (Future<Changes> commit : group) {
        assertThat(commit.get()).isEqualTo(new Changes(1, 0));
      }
      assertThat(disk.syncs.get() - syncs).isEqualTo(2);
      assertThat(count(cairn)).isEqualTo(10);
    } finally {
      go.countDown();
      pool.shutdown();
    }
  }

  @Test
  void whoeverHasTheTurnSeesTheCommitBeforeAndWaitsForItsSync() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    CountDownLatch go = new CountDownLatch(1);
    try (Cairn cairn = open()) {
      insert(cairn, 0);
      Future<Changes> first = stall(cairn, pool, go, () -> {});
      Future<Changes> repeated = pool.submit(() -> insert(cairn, 1));
      Future<Long> seen =
          pool.submit(
              () -> {
                try (Transaction unused = cairn.begin()) {
                  return count(cairn);
                }
              });
      assertThatThrownBy(() -> repeated.get(200, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      go.countDown();
      assertThat(List.of(first.get(), repeated.get()))
          .containsExactly(new Changes(1, 0), new Changes(0, 0));
      assertThat(seen.get()).isEqualTo(2);
    } finally {
      go.countDown();
      pool.shutdown();
    }
  }

  @Test
  void aFullDiskFailsOnlyTheCommitThatMeetsIt() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    CountDownLatch go = new CountDownLatch(1);
    try (Cairn cairn = open()) {
      insert(cairn, 0);
      Future<Changes> first = stall(cairn, pool, go, () -> {});
      disk.beforeAppend =
          () -> {
            go.countDown();
            throw new IOException("No space left on device");
          };
      assertFails(Kind.STORAGE, "No space left", () -> insert(cairn, 2));
      assertThat(first.get().added()).isOne();
      assertThat(count(cairn)).isEqualTo(2);
      disk.beforeAppend = () -> {};
      assertThat(insert(cairn, 2).added()).isOne();
      assertThat(cairn.check().problems()).isEmpty();
    } finally {
      go.countDown();
      pool.shutdown();
    }
  }

  @Test
  void aSyncThatFailsIsNeverTakenToHaveSucceeded() throws Exception {
    ExecutorService pool = Executors.newCachedThreadPool();
    CountDownLatch go = new CountDownLatch(1);
    try (Cairn cairn = open();
        Cairn reader = Cairn.openReadOnly(cairn.folder())) {
      insert(cairn, 0);
      Future<Changes> first =
          stall(
              cairn,
              pool,
              go,
              () -> {
                disk.beforeSync = () -> {};
                throw new IOException("the disk has failed");
              });
      Future<Changes> second = pool.submit(() -> insert(cairn, 2));
      awaitInLog(reader, 3);
      go.countDown();
      assertThatThrownBy(first::get).hasMessageContaining("the disk has failed");
      assertThatThrownBy(second::get).hasMessageContaining("the disk has failed");
      insert(cairn, 2);
      disk.cutPower(new Random(0));
      assertThat(count(reader)).isEqualTo(3);
    } finally {
      go.countDown();
      pool.shutdown();
    }
  }

  @Test
  void theLogStaysBoundedAndKeepsTheLatestCommits() throws IOException {
    Random random = new Random(0);
    try (Cairn cairn = open()) {
      for (int commit = 0; commit < 120; commit++) {
        try (Transaction transaction = cairn.begin()) {
          transaction.setMetadata("filler", random.nextInt() + "-".repeat(600_000));
          transaction.commit();
        }
        assertThat(new LogFiles(cairn.folder()).bytes()).isLessThan(42 << 20);
      }
      try (ChangeLog log = cairn.changes()) {
        assertThat(log.oldest()).isBetween(2L, 100L);
        assertThat(log.writePatch(log.oldest(), OutputStream.nullOutputStream())).isTrue();
        assertThat(log.writePatch(log.oldest() - 1, OutputStream.nullOutputStream())).isFalse();
      }
    }
    assertThat(new LogFiles(root.resolve("index")).bytes()).isLessThanOrEqualTo(1 << 20);
    assertThat(Cairn.check(root.resolve("index")).problems()).isEmpty();
  }

  @Test
  void aWriterWhoseLockIsGoneAcknowledgesNothing() throws IOException {
    try (Cairn cairn = open()) {
      insert(cairn, 0);
      Files.delete(cairn.folder().resolve("write.lock"));
      assertThatThrownBy(() -> insert(cairn, 1)).hasMessageContaining("write.lock");
    }
  }

  @Test
  void aCheckpointThatFailsTakesItsRecordBack() throws IOException {
    AtomicBoolean isFull = new AtomicBoolean();
    UnaryOperator<Directory> filling =
        plain ->
            new FilterDirectory(plain) {
              @Override
              public IndexOutput createOutput(String name, IOContext context) throws IOException {
                if (isFull.get()) {
                  throw new IOException("No space left on device");
                }
                return in.createOutput(name, context);
              }
            };
    try (Cairn cairn = Cairn.open(root, OptionalInt.empty(), filling)) {
      insert(cairn, 0);
      long before = new LogFiles(root).bytes();
      isFull.set(true);
      try (Transaction transaction = cairn.begin()) {
        IntStream.range(0, 21_000)
            .forEach(
                i ->
                    transaction.add(
                        RDF.Nodes.first, RDF.Nodes.value, NodeFactory.createLiteralString("" + i)));
        assertFails(Kind.STORAGE, "No space left", transaction::commit);
      }
      assertThat(new LogFiles(root).bytes()).isEqualTo(before);
    }
  }
}
