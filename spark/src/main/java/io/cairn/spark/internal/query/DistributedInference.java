package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterators;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.ShardImports;
import io.cairn.internal.reason.CrossShardRules.Crossing;
import io.cairn.spark.internal.flow.Cells;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Jobs;
import io.cairn.spark.internal.flow.RowExchange;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.flow.TermPartitioner;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.roaringbitmap.RoaringBitmap;

/**
 * Inference across shards. In each round a shard applies the engine's rules to its statements and
 * its imports, and sends what is new in the sets that cross. Rules only ever add, so the rounds end
 * at what a single index would derive.
 */
final class DistributedInference {
  private static final List<String> COLUMNS = List.of("crossing", "individual");

  private DistributedInference() {}

  static Shards run(Shards start, List<Crossing> crossings, Jobs jobs, Consumer<String> steps) {
    TermPartitioner partitioner = start.partitioner();
    boolean[] toAll = new boolean[crossings.size()];
    for (int i = 0; i < toAll.length; i++) {
      toAll[i] = crossings.get(i).toAll();
    }
    Shards shards = start;
    DistributedTable inbox = start.everywhere(COLUMNS, List.of());
    for (int round = 1; ; round++) {
      Shards next = shards.after(inbox, (shard, rows) -> turn(shard, rows, crossings));
      DistributedTable outbox = next.outbox(COLUMNS);
      long sent = jobs.run(outbox.rows()::count);
      if (round > 1) {
        shards.release();
      }
      if (sent == 0) {
        return next;
      }
      steps.accept(
          String.format(
              Locale.ROOT,
              "infer, round %d: pass on %,d members of %d sets",
              round,
              sent,
              crossings.size()));
      inbox =
          outbox.send(
              partitioner.shards(),
              row ->
                  toAll[(int) Cells.asLong(row[0])] ? RowExchange.ALL : partitioner.home(row[1]));
      shards = next;
    }
  }

  private static Shards.Turn turn(
      Shard before, Iterator<byte[][]> inbox, List<Crossing> crossings) {
    Shard shard = before.with(receive(before, inbox, crossings), true);
    ShardImports withSent = shard.imports().copy();
    List<Iterator<byte[][]>> outbox = new ArrayList<>();
    for (int i = 0; i < crossings.size(); i++) {
      Crossing crossing = crossings.get(i);
      RoaringBitmap fresh =
          RoaringBitmap.andNot(
              crossing.members(shard.facts()),
              requireNonNullElse(withSent.set(crossing), new RoaringBitmap()));
      withSent.add(crossing, fresh);
      boolean renamed = !crossing.source().equals(crossing.key());
      byte[] index = Cells.of(i);
      outbox.add(
          Iterators.transform(
              (renamed ? fresh : shard.atHome(fresh, crossing.toAll())).iterator(),
              number -> new byte[][] {index, shard.dictionary().term(number)}));
    }
    return new Shards.Turn(shard.with(withSent, false), Iterators.concat(outbox.iterator()));
  }

  private static ShardImports receive(
      Shard shard, Iterator<byte[][]> inbox, List<Crossing> crossings) {
    ShardImports imports = shard.imports().copy();
    Dictionary stored = new Dictionary(shard.stored());
    List<RoaringBitmap> arrivals =
        Stream.generate(RoaringBitmap::new).limit(crossings.size()).toList();
    while (inbox.hasNext()) {
      shard.reading().tick();
      byte[][] row = inbox.next();
      int index = (int) Cells.asLong(row[0]);
      // What is told to all matters only to a shard that has an edge to it.
      int number =
          crossings.get(index).toAll() ? stored.number(row[1]) : imports.admit(row[1], stored);
      if (number != Keys.ABSENT) {
        arrivals.get(index).add(number);
      }
    }
    for (int i = 0; i < crossings.size(); i++) {
      imports.add(crossings.get(i).key(), arrivals.get(i));
    }
    return imports;
  }
}
