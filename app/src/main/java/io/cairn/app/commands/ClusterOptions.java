package io.cairn.app.commands;

import io.cairn.CairnException;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a sharded index is worked on. */
final class ClusterOptions {
  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The Spark master, such as local[2]. Under spark-submit it may be left out.")
  private @Nullable String master;

  @Option(
      names = "--shards",
      paramLabel = "N",
      description =
          "How many shards the index must have. A new one gets so many, or one for each core.")
  private @Nullable Integer shards;

  /** Opens the index of a command, or if it may be made, what is to become it. */
  ShardedIndex open(IndexCommand command, boolean mayCreate, @Nullable Integer blockSize) {
    if (master == null && System.getProperty("spark.master") == null) {
      throw command.wrongCall("give --master URL, such as --master 'local[2]'");
    }
    if (shards != null && shards < 1) {
      throw command.wrongCall("--shards must be at least 1");
    }
    return ServiceLoader.load(ShardedIndex.Opener.class)
        .findFirst()
        .orElseThrow(
            () ->
                new CairnException(
                    CairnException.Kind.INPUT,
                    "the package has no Spark: run this in a checkout, or with spark-submit"))
        .open(new ShardedIndex.Address(command.location(), master, shards, blockSize, mayCreate));
  }
}
