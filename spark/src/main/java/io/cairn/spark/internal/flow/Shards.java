package io.cairn.spark.internal.flow;

import com.google.common.collect.Lists;
import io.cairn.internal.index.store.ShardImports;
import io.cairn.spark.internal.storage.ShardCommit;
import io.cairn.spark.internal.storage.Storage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/** All shards of one commit, with what they have told each other. Partition k is shard k. */
public final class Shards {
  /** What every shard does. */
  public interface Work<T> extends Serializable {
    Iterator<T> run(Shard shard);
  }

  /** What every shard does with the rows that have reached it. */
  public interface Stage<T> extends Serializable {
    T run(Shard shard, Iterator<byte[][]> rows);
  }

  /** A shard with new imports, and the rows that it has to send in turn. */
  public record Turn(Shard shard, Iterator<byte[][]> outbox) {}

  /** A task carries all turns back to the last shuffle, and too many would overflow its stack. */
  private static final int MAX_TURNS = 24;

  private final JavaRDD<ShardState> states;
  private final int turns;
  private final TermPartitioner partitioner;
  private final ShardQuerySettings shardSettings;

  private Shards(
      JavaRDD<ShardState> states,
      int turns,
      TermPartitioner partitioner,
      ShardQuerySettings shardSettings) {
    this.turns = turns;
    this.states = states;
    this.partitioner = partitioner;
    this.shardSettings = shardSettings;
  }

  public static Shards of(JavaSparkContext spark, Storage storage, List<ShardCommit> commits) {
    TermPartitioner partitioner = new TermPartitioner(commits.size());
    List<ShardState> states = new ArrayList<>();
    for (ShardCommit commit : commits) {
      states.add(
          new ShardState(
              storage, commit, states.size(), partitioner, ShardImports.NONE, null, List.of()));
    }
    // Spark runs a task where its partition is kept, and so where the shard is already open.
    return new Shards(
        spark.parallelize(states, states.size()).persist(StorageLevel.MEMORY_ONLY()),
        0,
        partitioner,
        ShardQuerySettings.PLAIN);
  }

  public Shards seenAs(ShardQuerySettings other) {
    return new Shards(states, turns, partitioner, other);
  }

  public TermPartitioner partitioner() {
    return partitioner;
  }

  /** Returns a table with the same rows in every shard. */
  public DistributedTable everywhere(List<String> columns, List<byte[][]> rows) {
    return new DistributedTable(columns, states.flatMap(state -> rows.iterator()), null);
  }

  public <T> JavaRDD<T> each(Work<T> work) {
    var sealed = new SerializedValue<>(work);
    var seen = new SerializedValue<>(shardSettings);
    return states.flatMap(state -> sealed.open().run(Shard.open(state, seen.open())));
  }

  /** Runs a stage on rows that have been sent to the shards. */
  public <T> JavaRDD<T> each(DistributedTable inbox, Stage<Iterator<T>> stage) {
    var sealed = new SerializedValue<>(stage);
    var seen = new SerializedValue<>(shardSettings);
    return states.zipPartitions(
        inbox.rows(),
        (state, rows) -> sealed.open().run(Shard.open(state.next(), seen.open()), rows));
  }

  /** Returns the shards as they are once each has taken the rows that were sent to it. */
  public Shards after(DistributedTable inbox, Stage<Turn> stage) {
    if (turns == MAX_TURNS) {
      return afresh().after(inbox, stage);
    }
    JavaRDD<ShardState> next =
        each(
            inbox,
            (shard, rows) -> {
              Turn turn = stage.run(shard, rows);
              ShardState now = turn.shard.state();
              return List.of(
                      new ShardState(
                          now.storage(),
                          now.commit(),
                          now.index(),
                          now.partitioner(),
                          now.imports(),
                          now.inferences(),
                          Lists.newArrayList(RowExchange.blocks(turn.outbox))))
                  .iterator();
            });
    return new Shards(
        next.persist(StorageLevel.MEMORY_AND_DISK()), turns + 1, partitioner, shardSettings);
  }

  /** Returns what the shards had to send after their last turn. */
  public DistributedTable outbox(List<String> columns) {
    return new DistributedTable(
        columns,
        RowExchange.unpacked(states.flatMap(state -> state.outbox().iterator()), columns.size()),
        null);
  }

  /** Returns the same shards behind a shuffle, so that a task no longer carries their history. */
  private Shards afresh() {
    JavaRDD<ShardState> moved =
        states
            .keyBy(ShardState::index)
            .partitionBy(new HashPartitioner(partitioner.shards()))
            .values();
    return new Shards(moved, 0, partitioner, shardSettings);
  }

  /** Lets the executors drop these states. They can be worked out again. */
  public void release() {
    states.unpersist(false);
  }
}
