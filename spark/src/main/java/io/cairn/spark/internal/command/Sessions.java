package io.cairn.spark.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import com.google.common.io.Resources;
import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.CairnException;
import io.cairn.spark.internal.flow.Jobs;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Starts the Spark session of one command. */
final class Sessions {
  private static final Duration REGISTRATION = Duration.ofSeconds(3);

  private Sessions() {}

  /** Takes the URL of a master, or null if the command was submitted to one. */
  static SparkSession start(@Nullable String master) {
    SparkConf settings = new SparkConf().setIfMissing("spark.app.name", "cairn");

    if (!settings.contains("spark.submit.deployMode")) {
      configure(settings, requireNonNullElse(master, settings.get("spark.master", "")));
    }
    try {
      return SparkSession.builder().config(settings).getOrCreate();
    } catch (Exception e) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          "Spark did not start: " + Throwables.getRootCause(e).getMessage(),
          e);
    }
  }

  /**
   * Returns how many cores the executors have. A session starts before they do, so this waits for
   * the first, and then until no more come.
   */
  static int cores(SparkSession spark) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    if (context.isLocal()) {
      return context.defaultParallelism();
    }
    Jobs.unlimited(context).run(context.parallelize(List.of(0), 1)::count);
    int cores;
    do {
      cores = context.defaultParallelism();
      Uninterruptibles.sleepUninterruptibly(REGISTRATION);
    } while (context.defaultParallelism() > cores);
    return cores;
  }

  /** Does what spark-submit would have done. */
  private static void configure(SparkConf settings, String master) {
    settings.setMaster(master).setIfMissing("spark.ui.enabled", "false");
    if (master.matches("local(\\[.*])?")) {
      settings.setIfMissing("spark.driver.host", "127.0.0.1");
    } else {
      settings.setIfMissing("spark.jars", String.join(",", libraries()));
      // Spark has older versions of some of them.
      settings.setIfMissing("spark.executor.userClassPathFirst", "true");
    }
  }

  /** Returns the jars of this module and of what it needs beside Spark. */
  private static List<String> libraries() {
    try {
      List<String> names =
          Splitter.on(':')
              .splitToStream(
                  Resources.toString(Resources.getResource(Sessions.class, "libraries"), UTF_8))
              .map(entry -> entry.substring(entry.lastIndexOf('/') + 1))
              .toList();
      List<String> jars =
          new ArrayList<>(
              List.of(
                  Sessions.class.getProtectionDomain().getCodeSource().getLocation().toString()));
      Splitter.on(File.pathSeparator)
          .splitToStream(System.getProperty("java.class.path"))
          .filter(jar -> names.stream().anyMatch(jar::endsWith))
          .forEach(jar -> jars.add(Path.of(jar).toUri().toString()));
      return jars;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
