package io.cairn.spark;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With executors in processes of their own, of which one is killed in each kind of work. */
class ExecutorsTest {
  @TempDir Path folder;

  /** Kills an executor of this test when a task has started and a condition has come to hold. */
  private static final class Killer extends SparkListener {
    private volatile BooleanSupplier moment;
    final AtomicInteger kills = new AtomicInteger();

    @Override
    public void onTaskStart(SparkListenerTaskStart task) {
      BooleanSupplier due = moment;
      for (int waited = 0; due != null && waited < 300; waited++) {
        if (due.getAsBoolean()) {
          moment = null;
          String id = " --executor-id " + task.taskInfo().executorId() + " ";
          ProcessHandle.current()
              .children()
              .filter(child -> commandOf(child).contains(id))
              .forEach(executor -> kills.addAndGet(executor.destroyForcibly() ? 1 : 0));
          return;
        }
        LockSupport.parkNanos(1_000_000);
      }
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

  static IntStream shards() {
    return Boolean.getBoolean("cairn.thorough") ? IntStream.of(1, 4, 7) : IntStream.of(4);
  }

  @ParameterizedTest
  @MethodSource("shards")
  void answersAreThoseOfASingleIndex(int shards) throws IOException {
    assumeTrue(Lubm.isPresent() && Files.isDirectory(Path.of("/proc/self")));
    boolean thorough = Boolean.getBoolean("cairn.thorough");
    Killer killer = new Killer();
    try (SparkSession spark = start();
        Twins twins = new Twins(spark, folder, shards)) {
      spark.sparkContext().addSparkListener(killer);
      killer.moment = () -> isWriting(1);
      Lubm.load(twins);
      assertThat(killer.kills).hasValue(1);
      if (thorough) {
        Lubm.assertSameAnswers(twins);
      }
      killer.moment = () -> isWriting(2);
      Lubm.update(twins, folder);
      assertThat(killer.kills).hasValue(2);

      // The executors now keep what has been inferred, and the next query loses a part of it.
      twins.assertSameRows(Lubm.query(10));
      killer.moment = () -> true;
      assertThat(twins.assertSameRows(Lubm.query(9))).isPositive();
      assertThat(killer.kills).hasValue(3);
      Lubm.assertSameAnswers(twins);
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
        "local-cluster[2,1,700]",
        "spark.executor.memory",
        "700m",
        "spark.executor.extraClassPath",
        System.getProperty("java.class.path"),
        "spark.executor.extraJavaOptions",
        "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
  }
}
