package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.cairn.CairnException.Kind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Threads that read, write, copy, interrupt and close at the same time. */
@Timeout(300)
class ConcurrencyTest {
  private static final History HISTORY = History.SMALL;
  private static final String ENDLESS =
      "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }";

  @TempDir Path root;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Random random = new Random(1);

  @AfterEach
  void stopThreads() {
    threads.shutdownNow();
  }

  private Cairn open() {
    return Cairn.open(root.resolve("index"), History.BLOCK_SIZE);
  }

  /** Repeats a task until some work is done, and at least once. */
  private Future<?> during(Future<?> work, Runnable task) {
    return threads.submit(
        () -> {
          do {
            task.run();
          } while (!work.isDone());
        });
  }

  @Test
  void readersChecksAndBackupsSeeWholeCommitsOfASplittingWriter() throws Exception {
    try (Cairn cairn = open();
        Cairn follower = Cairn.openReadOnly(root.resolve("index"))) {
      AtomicInteger acknowledged = new AtomicInteger();
      Runnable write =
          () -> {
            for (int i = 0; i < 10; i++) {
              acknowledged.accumulateAndGet(HISTORY.advance(cairn), Math::max);
            }
          };
      Future<?> writers =
          CompletableFuture.allOf(
              CompletableFuture.runAsync(write, threads),
              CompletableFuture.runAsync(write, threads));
      List<Future<?>> all = new ArrayList<>(List.of(writers));
      for (Cairn reader : List.of(cairn, follower)) {
        all.add(
            during(
                writers,
                () -> {
                  int least = acknowledged.get();
                  try (Snapshot snapshot = reader.snapshot()) {
                    int seen = HISTORY.verify(snapshot);
                    assertThat(seen).isGreaterThanOrEqualTo(least);
                    assertThat(reader.check().problems()).isEmpty();
                    assertThat(HISTORY.verify(snapshot)).isEqualTo(seen);
                  }
                }));
      }
      AtomicInteger copies = new AtomicInteger();
      all.add(
          during(
              writers,
              () -> {
                int least = acknowledged.get();
                Path copy = root.resolve("copy" + copies.incrementAndGet());
                cairn.backup(copy);
                assertThat(HISTORY.verify(copy)).isGreaterThanOrEqualTo(least);
              }));
      for (Future<?> task : all) {
        task.get();
      }
      assertThat(History.last(follower)).isEqualTo(20);
      assertThat(cairn.statistics().splits()).isPositive();
    }
  }

  @Test
  void anInterruptAtAnyMomentCancelsTheWorkAndNothingElse() throws Exception {
    try (Cairn cairn = open();
        Cairn follower = Cairn.openReadOnly(root.resolve("index"))) {
      AtomicInteger acknowledged = new AtomicInteger();
      for (int round = 0; round < 30; round++) {
        FutureTask<Throwable> outcome =
            new FutureTask<>(
                () -> {
                  Throwable end = catchThrowable(() -> workForever(cairn, follower, acknowledged));
                  assertThat(Thread.interrupted() || end instanceof QueryCancelledException)
                      .as("the interrupt is kept, unless Jena takes it: %s", end)
                      .isTrue();
                  return end;
                });
        Thread worker = new Thread(outcome);
        worker.start();
        LockSupport.parkNanos(random.nextLong(100_000L << (round % 11)));
        worker.interrupt();
        Throwable end = outcome.get();
        if (!(end instanceof QueryCancelledException)) {
          assertThat(end)
              .isInstanceOf(CairnException.class)
              .hasFieldOrPropertyWithValue("kind", Kind.CANCELLED);
        }
        assertThat(History.last(cairn)).isEqualTo(acknowledged.get());
        assertThat(History.last(follower)).isEqualTo(acknowledged.get());
      }
      assertThat(HISTORY.advance(cairn)).isEqualTo(HISTORY.verify(root.resolve("index")));
    }
  }

  private static void workForever(Cairn cairn, Cairn follower, AtomicInteger acknowledged) {
    while (true) {
      acknowledged.set(HISTORY.advance(cairn));
      for (Cairn reader : List.of(cairn, follower)) {
        try (Snapshot snapshot = reader.snapshot()) {
          HISTORY.verify(snapshot);
          Oracle.rows(snapshot.query("SELECT * { ?a ?p ?b . ?b ?q ?c }"));
        }
      }
      cairn.statistics();
    }
  }

  @Test
  void aQueryThatIsCancelledOrTimesOutLeavesItsSnapshotUsable() throws Exception {
    try (Cairn cairn = Cairn.open(Sample.write(root));
        Snapshot snapshot = cairn.snapshot()) {
      assertThatThrownBy(
              () -> Oracle.rows(snapshot.withTimeout(Duration.ofMillis(5)).query(ENDLESS)))
          .isInstanceOf(QueryCancelledException.class);
      for (int round = 0; round < 10; round++) {
        QueryExec query = snapshot.query(ENDLESS);
        Future<Throwable> end = threads.submit(() -> catchThrowable(() -> Oracle.rows(query)));
        LockSupport.parkNanos(random.nextLong(20_000L << round));
        query.abort();
        assertThat(end.get()).isInstanceOf(QueryCancelledException.class);
      }
      assertThat(snapshot.statements().count()).isEqualTo(Sample.statements().size());
      assertThat(cairn.update("CLEAR ALL").removed()).isEqualTo(Sample.statements().size());
    }
  }

  @Test
  void closingEndsTheWorkOfOtherThreadsAndKeepsWhatWasAcknowledged() throws Exception {
    AtomicInteger acknowledged = new AtomicInteger();
    for (int round = 0; round < 8; round++) {
      Cairn cairn = open();
      Runnable write = () -> acknowledged.accumulateAndGet(HISTORY.advance(cairn), Math::max);
      Runnable read =
          () -> {
            try (Snapshot snapshot = cairn.snapshot()) {
              HISTORY.verify(snapshot);
            }
          };
      Future<?> never = new CompletableFuture<>();
      List<Future<?>> workers =
          List.of(during(never, write), during(never, write), during(never, read));
      LockSupport.parkNanos(random.nextLong(1_000_000L << round));
      cairn.close();
      for (Future<?> worker : workers) {
        assertThatThrownBy(worker::get)
            .cause()
            .isInstanceOf(IllegalStateException.class)
            .hasMessageMatching(".* is closed|the transaction has ended");
      }
      assertThat(HISTORY.verify(root.resolve("index"))).isEqualTo(acknowledged.get());
    }
  }

  @Test
  void resultsKeepTheirFilesWhileAnotherThreadClosesEverything() throws Exception {
    Sample.write(root);
    for (int round = 0; round < 30; round++) {
      Stream<Quad> statements;
      try (Cairn cairn = Cairn.openReadOnly(root);
          Snapshot snapshot = cairn.snapshot()) {
        statements = snapshot.statements();
      }
      Iterator<Quad> rows = statements.iterator();
      CountDownLatch reading = new CountDownLatch(1);
      Future<?> reader =
          threads.submit(
              () ->
                  rows.forEachRemaining(
                      row -> {
                        reading.countDown();
                        assertThat(row.isConcrete()).isTrue();
                      }));
      reading.await();
      statements.close();
      reader.get();
    }
  }
}
