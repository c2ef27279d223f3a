package io.cairn.spark.internal.flow;

import io.cairn.CairnException;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.apache.spark.SparkConf;

/** Cairn's own among the settings of Spark. */
public final class SparkSettings {
  /** How long a replaced commit stays readable. */
  public static final String RETENTION = "spark.cairn.retention";

  /** How many copies of rows may always be sent to all shards. If negative, none may be. */
  public static final String BROADCAST_ROWS = "spark.cairn.broadcastRows";

  private SparkSettings() {}

  public static Duration retention(SparkConf conf) {
    return Duration.ofSeconds(
        read(conf, RETENTION, "a time such as 30m", () -> conf.getTimeAsSeconds(RETENTION, "1h")));
  }

  public static long broadcastRows(SparkConf conf) {
    return read(conf, BROADCAST_ROWS, "a whole number", () -> conf.getLong(BROADCAST_ROWS, 50_000));
  }

  private static long read(SparkConf conf, String name, String form, LongSupplier value) {
    try {
      return value.getAsLong();
    } catch (IllegalArgumentException e) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          "%s must be %s, not '%s'".formatted(name, form, conf.get(name)),
          e);
    }
  }
}
