package io.cairn.spark.internal.query;

import com.google.common.primitives.Doubles;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.ShardImports;
import io.cairn.internal.search.rank.TreeScorer;
import io.cairn.spark.internal.flow.Shard;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/** Turns the rows that have reached a shard into a set that the engine can use. */
final class ReceivedRows {
  private ReceivedRows() {}

  /**
   * Returns the shard's imports with one more set.
   *
   * @param width 1 for members, 2 with a score, and 3 with the score of each of their neighbours
   * @param judges whether to leave out those that the shard describes, and so knows better
   */
  static ShardImports take(
      Shard shard, int id, Iterator<byte[][]> rows, int width, boolean judges) {
    ShardImports imports = shard.imports().copy();
    Dictionary stored = new Dictionary(shard.stored());
    RoaringBitmap members = new RoaringBitmap();
    Map<Integer, List<Double>> told = new HashMap<>();
    while (rows.hasNext()) {
      shard.reading().tick();
      byte[][] row = rows.next();
      int number = imports.admit(row[0], stored);
      if (!judges || !shard.describes(number)) {
        members.add(number);
        if (width > 1) {
          told.computeIfAbsent(number, unused -> new ArrayList<>()).add(RowCodec.asScore(row[1]));
        }
      }
    }
    Map<Integer, Double> scores = new HashMap<>();
    told.forEach(
        (number, all) ->
            scores.put(
                number,
                width == 2
                    ? Collections.max(all)
                    : 1 - TreeScorer.shortfall(Doubles.toArray(all), all.size())));
    imports.add(id, members);
    imports.score(id, scores);
    return imports;
  }
}
