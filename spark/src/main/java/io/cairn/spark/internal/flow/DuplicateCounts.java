package io.cairn.spark.internal.flow;

import com.google.common.collect.Iterators;
import io.cairn.internal.rdf.text.LocalNames;
import io.cairn.spark.internal.storage.ClusterManifest;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.roaringbitmap.RoaringBitmap;

/**
 * Counts what the shards have twice. Every shard that mentions an individual indexes its local
 * name, where a single index would do so once; scores are only equal if the copies are taken out.
 */
public final class DuplicateCounts {
  private static final List<String> COLUMNS = List.of("group", "individual");

  private DuplicateCounts() {}

  /** Returns a row for each of some individuals that a shard describes but is not the home of. */
  public static Iterator<byte[][]> abroad(Shard shard, byte[] group, RoaringBitmap individuals) {
    RoaringBitmap foreign =
        shard.reading().filter(shard.atHome(individuals, false), shard::describes);
    return Iterators.transform(
        foreign.iterator(), number -> new byte[][] {group, shard.dictionary().term(number)});
  }

  /** Counts the surplus of all individuals. */
  public static ClusterManifest.Surplus ofAll(Shards shards) {
    return total(
        shards, shards.each(shard -> abroad(shard, Cells.UNBOUND, shard.reading().numbersInUse())));
  }

  /** Returns the surplus in such rows, which are all of the group {@link Cells#UNBOUND}. */
  public static ClusterManifest.Surplus total(Shards shards, JavaRDD<byte[][]> abroad) {
    return surplus(shards, abroad)
        .getOrDefault(new Key(Cells.UNBOUND), ClusterManifest.Surplus.NONE);
  }

  /** Returns the surplus of each group in such rows. */
  public static Map<Key, ClusterManifest.Surplus> surplus(Shards shards, JavaRDD<byte[][]> abroad) {
    DistributedTable atHome =
        new DistributedTable(COLUMNS, abroad, null).toHomes("individual", shards.partitioner());
    Map<Key, ClusterManifest.Surplus> sums = new HashMap<>();
    for (Map<Key, ClusterManifest.Surplus> own :
        shards.each(atHome, (shard, rows) -> List.of(count(shard, rows)).iterator()).collect()) {
      own.forEach((group, surplus) -> sums.merge(group, surplus, ClusterManifest.Surplus::plus));
    }
    return sums;
  }

  private static Map<Key, ClusterManifest.Surplus> count(Shard shard, Iterator<byte[][]> rows) {
    Map<Key, ClusterManifest.Surplus> sums = new HashMap<>();
    // Of one that its home does not describe, the first copy is the one that counts.
    Set<Key> counted = new HashSet<>();
    rows.forEachRemaining(
        row -> {
          if (shard.describes(shard.dictionary().number(row[1]))
              || !counted.add(new Key(Cells.pack(row)))) {
            sums.merge(
                new Key(row[0]),
                new ClusterManifest.Surplus(1, LocalNames.length(row[1])),
                ClusterManifest.Surplus::plus);
          }
        });
    return sums;
  }
}
