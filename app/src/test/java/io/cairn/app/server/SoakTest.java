package io.cairn.app.server;

import static io.cairn.app.server.Served.EX;
import static io.cairn.app.server.Served.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Futures;
import com.sun.management.UnixOperatingSystemMXBean;
import io.cairn.internal.index.store.RecentLandmarks;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Thirty-two clients read while a writer replaces a ledger again and again. Every answer must come
 * from one whole commit, no older than the last that was acknowledged. {@code
 * -Dcairn.soak.seconds=300} runs it for five minutes.
 */
class SoakTest {
  private static final int CLIENTS = 32;
  private static final int ACCOUNTS = 100;
  private static final int SECONDS = Thorough.count("cairn.soak.seconds", 4, 300);
  private static final int THINK_MILLIS = 200;

  @TempDir Path folder;
  private Served served;
  private volatile int acknowledged;
  private final AtomicLong answers = new AtomicLong();

  private record Use(long heap, long handles, long threads) {}

  @Test
  void givesRightAnswersAndLeaksNothing() throws Exception {
    startLibraries();
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS + 1);
    try (Served server = new Served(folder.resolve("soaked"), Served.WRITABLE, Served.ROOMY)) {
      served = server;
      write();
      List<Use> uses = new ArrayList<>();
      for (int fifth = 0; fifth < 5; fifth++) {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS) / 5;
        List<Callable<Void>> work = new ArrayList<>(List.of(until(end, fifth, random -> write())));
        for (int client = 0; client < CLIENTS; client++) {
          work.add(until(end, (long) fifth * CLIENTS + client, this::read));
        }
        for (Future<Void> done : threads.invokeAll(work)) {
          done.get();
        }
        uses.add(use());
      }
      System.out.printf(
          "%d answers, %d commits, after each fifth %s%n", answers.get(), acknowledged, uses);
      assertThat(uses.get(4).heap).isLessThan(uses.get(0).heap + (16 << 20));
      // Each client may have opened its connection, which has two ends in this process, only later.
      assertThat(uses.get(4).handles).isLessThan(uses.get(0).handles + 2 * CLIENTS + 8);
    } finally {
      threads.shutdownNow();
    }
  }

  /** Chronicle Map starts after many commits, and then opens every jar, once in a JVM's life. */
  private void startLibraries() throws IOException {
    try (RecentLandmarks landmarks = new RecentLandmarks()) {
      Futures.getUnchecked(landmarks.move());
    }
    try (Served server = new Served(folder.resolve("first"), Served.WRITABLE, Served.ROOMY)) {
      served = server;
      Random random = new Random(0);
      for (int commit = 0; commit < 20; commit++) {
        write();
        read(random);
      }
    }
  }

  private static Callable<Void> until(long end, long seed, Consumer<Random> action) {
    Random random = new Random(seed);
    return () -> {
      do {
        action.accept(random);
        Thread.sleep(random.nextInt(2 * THINK_MILLIS));
      } while (System.nanoTime() < end);
      return null;
    };
  }

  /** In each round every account has a new note, a new holder and a new share of the same sum. */
  private void write() {
    int round = acknowledged + 1;
    StringBuilder ledger = new StringBuilder();
    for (int i = 0; i < ACCOUNTS; i++) {
      ledger.append(
          "<urn:account%d> <urn:round> %d ; <urn:balance> %d ; <urn:note> 'entry r%dx' ; <urn:holder> <urn:holder%d> ; <urn:next> <urn:account%d> .\n"
              .formatted(
                  i,
                  round,
                  (i + round) % ACCOUNTS,
                  round,
                  round * 10 + i % 10,
                  (i + 1) % ACCOUNTS));
    }
    if (round % 2 == 1) {
      expect(
          204,
          served.update(
              "DROP SILENT GRAPH <urn:ledger> ; INSERT DATA { GRAPH <urn:ledger> { "
                  + ledger
                  + " } }"));
    } else {
      expect(
          200,
          served.send(
              "PUT",
              served.url("data", "graph", "urn:ledger"),
              ledger.toString(),
              "Content-Type",
              "text/turtle"));
    }
    acknowledged = round;
  }

  private void read(Random random) {
    int oldest = acknowledged;
    String from = " FROM <urn:ledger> ";
    switch (random.nextInt(6)) {
      case 0 -> {
        List<String> rows =
            served.rows(
                "SELECT (SUM(?b) AS ?sum) ?r"
                    + from
                    + "{ ?a <urn:balance> ?b OPTIONAL { ?a <urn:round> ?r } } GROUP BY ?r");
        assertThat(rows).singleElement().asString().startsWith("4950,");
        assertThat(Integer.parseInt(rows.get(0).substring("4950,".length())))
            .isGreaterThanOrEqualTo(oldest);
      }
      case 1 ->
          assertThat(
                  served.rows(
                      "SELECT (COUNT(DISTINCT ?h) AS ?n)"
                          + from
                          + "{ <urn:account7> <urn:next>+/<urn:holder> ?h }"))
              .containsExactly("10");
      case 2 ->
          assertThat(served.json("search", "q", "entry", "facets", "true").get("total").getAsInt())
              .isEqualTo(ACCOUNTS);
      case 3 ->
          assertThat(served.json("search", "q", "r" + (oldest - 1) + "x").get("total").getAsInt())
              .isZero();
      case 4 ->
          assertThat(expect(200, served.get("data", "graph", "urn:ledger", "format", "nt")).lines())
              .hasSize(5 * ACCOUNTS);
      default -> {
        if (random.nextInt(20) == 0) {
          abandonAQuery();
        }
        assertThat(served.json("entity", "iri", EX + "Alien").getAsJsonArray("outgoing"))
            .hasSize(6);
      }
    }
    answers.incrementAndGet();
  }

  private void abandonAQuery() {
    try (Socket socket =
        served.open(
            "GET", served.url("sparql", "query", "SELECT * " + Served.ENDLESS), "localhost")) {
      assertThat(socket.getInputStream().read()).isEqualTo('H');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Use use() {
    served.awaitMetric("cairn_requests_running 0.0");
    ManagementFactory.getMemoryMXBean().gc();
    return new Use(
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            ? unix.getOpenFileDescriptorCount()
            : 0,
        ManagementFactory.getThreadMXBean().getThreadCount());
  }
}
