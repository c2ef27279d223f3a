package io.cairn.spark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.cairn.app.commands.ShardedIndex;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.spark.internal.command.CommandOpener;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.IORunnable;
import org.apache.lucene.util.IOConsumer;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With executors in processes of their own, of which one is killed in each kind of work. */
class ExecutorsTest {
  @TempDir Path folder;

  /** Kills the executor of this test that has last begun a task. */
  private static final class Killer extends SparkListener {
    private volatile String busy;

    @Override
    public void onTaskStart(SparkListenerTaskStart task) {
      busy = task.taskInfo().executorId();
    }

    /** Does some work, and kills once a task of it has begun and a condition holds. */
    void during(IORunnable work, BooleanSupplier moment) throws IOException {
      busy = null;
      AtomicBoolean working = new AtomicBoolean(true);
      CompletableFuture<Boolean> killed =
          CompletableFuture.supplyAsync(
              () -> {
                while (working.get() && (busy == null || !moment.getAsBoolean())) {
                  LockSupport.parkNanos(1_000_000);
                }
                return working.get() && kill(busy);
              });
      try {
        work.run();
      } finally {
        working.set(false);
      }
      assertThat(killed.join()).as("an executor was killed meanwhile").isTrue();
    }

    private static boolean kill(String executor) {
      return ProcessHandle.current()
          .children()
          .filter(child -> commandOf(child).contains(" --executor-id " + executor + " "))
          .anyMatch(ProcessHandle::destroyForcibly);
    }

    /** Java cuts a long command short, and the class path comes first. */
    private static String commandOf(ProcessHandle process) {
      try {
        return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"), ISO_8859_1)
            .replace('\0', ' ');
      } catch (IOException e) {
        return "";
      }
    }
  }

  /**
   * What is done while executors die. The first query needs some inference, and the second more.
   */
  private record Work(
      IOConsumer<Twins> load,
      IOConsumer<Twins> update,
      String first,
      String second,
      IOConsumer<Twins> compare) {}

  static IntStream shards() {
    return IntStream.of(1, 4, 7);
  }

  @ParameterizedTest
  @MethodSource("shards")
  void onLubm(int shards) throws IOException {
    survive(
        shards,
        new Work(
            Lubm::load,
            twins -> Lubm.update(twins, folder),
            Lubm.query(10),
            Lubm.query(9),
            Lubm::assertSameAnswers));
  }

  @Test
  void onGeneratedLinks() throws IOException {

    Path axioms =
        Files.writeString(
            folder.resolve("axioms.ttl"), RandomCase.PREFIXES + ":near rdfs:range :Place .");
    String places = "SELECT * { ?a :near ?b . ?b a :Place ; :near ?c . ?c cairn:matches 'mill7' }";
    survive(
        4,
        new Work(
            twins ->
                twins.commit(
                    List.of(), List.of(links(0, 50_000)), new OntologyCompiler().compile(axioms)),
            twins -> twins.commit(List.of(links(0, 2000)), List.of(links(50_000, 52_000)), null),
            "SELECT (COUNT(*) AS ?n) { ?b a :Place }",
            places,
            twins -> assertThat(twins.assertSameRows(places)).isPositive()));
  }

  private Path links(int from, int to) throws IOException {
    return Files.writeString(
        folder.resolve(from + "-" + to + ".ttl"),
        IntStream.range(from, to)
            .mapToObj(i -> ":t%d :near :t%d ; :has 'mill%d' .\n".formatted(i, i / 2, i % 50))
            .collect(Collectors.joining("", RandomCase.PREFIXES, "")));
  }

  private void survive(int shards, Work work) throws IOException {
    Thorough.assume();
    assumeTrue(Files.isDirectory(Path.of("/proc/self")));
    Killer killer = new Killer();
    try (SparkSession spark = start();
        Twins twins = new Twins(spark, folder, shards)) {
      assertANewIndexGetsAShardForEachCore();
      spark.sparkContext().addSparkListener(killer);
      killer.during(() -> work.load.accept(twins), () -> isWriting(1));
      if (Thorough.isOn()) {
        work.compare.accept(twins);
      }
      killer.during(() -> work.update.accept(twins), () -> isWriting(2));

      // The executors now keep what has been inferred, and the next query loses a part of it.
      twins.assertSameRows(work.first);
      killer.during(() -> assertThat(twins.assertSameRows(work.second)).isPositive(), () -> true);

      work.compare.accept(twins);
    }
  }

  /** The command takes the session that is there, whose executors have yet to start. */
  private void assertANewIndexGetsAShardForEachCore() {
    var address =
        new ShardedIndex.Address(folder.resolve("new").toString(), "local", null, null, true);
    try (ShardedIndex index = new CommandOpener().open(address)) {
      assertThat(index.chosenShards()).hasValue(4);
    }
  }

  private boolean isWriting(int generation) {
    String[] names = folder.resolve("sharded/shards").toFile().list();
    return names != null && Stream.of(names).anyMatch(name -> name.startsWith(generation + "-"));
  }

  private static SparkSession start() throws IOException {
    Path home = Path.of(System.getenv("SPARK_HOME"));
    Files.createDirectories(home.resolve("jars"));
    Files.writeString(home.resolve("RELEASE"), "");
    return TestSessions.start(
        "local-cluster[2,2,700]",
        "spark.executor.memory",
        "700m",
        "spark.executor.extraClassPath",
        System.getProperty("java.class.path"),
        "spark.executor.extraJavaOptions",
        "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
  }
}
