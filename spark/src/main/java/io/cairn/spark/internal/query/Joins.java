package io.cairn.spark.internal.query;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.cairn.spark.internal.flow.Cells;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Key;
import io.cairn.spark.internal.flow.Shard;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Brings the rows of two tables together by a shuffle of both, for when neither is small. */
final class Joins {
  /** A set that has grown, and what is new in it. */
  record Growth(DistributedTable all, DistributedTable fresh) {}

  /** Gives the results for one row of the left side, and those of the right that agree with it. */
  interface Outcome extends Serializable {
    Iterator<byte[][]> of(byte[][] left, Iterator<byte[][]> merged);
  }

  private Joins() {}

  static DistributedTable join(DistributedTable left, DistributedTable right, int partitions) {
    return combine(left, right, partitions, false, false, (row, merged) -> merged);
  }

  /** Keeps a row of the left side as it is where no merged row passes a check. */
  static DistributedTable optional(
      DistributedTable left, DistributedTable right, int partitions, Operator condition) {
    List<String> columns = columnsOf(left, right);
    return combine(
        left,
        right,
        partitions,
        true,
        false,
        (row, merged) -> {
          Iterator<byte[][]> passed = condition.apply(merged, columns, columns);
          return passed.hasNext() ? passed : Iterators.singletonIterator(row);
        });
  }

  static DistributedTable minus(DistributedTable left, DistributedTable right, int partitions) {
    return combine(
            left,
            right,
            partitions,
            true,
            true,
            (row, merged) ->
                merged.hasNext() ? Collections.emptyIterator() : Iterators.singletonIterator(row))
        .project(left.columns());
  }

  private static List<String> columnsOf(DistributedTable left, DistributedTable right) {
    return Stream.concat(left.columns().stream(), right.columns().stream()).distinct().toList();
  }

  /**
   * Groups by the shared columns that are always bound, and compares the others row by row.
   *
   * @param leftAlone whether a row may come out without the right side
   * @param mustShare whether rows agree only if they have a bound column in common
   */
  private static DistributedTable combine(
      DistributedTable left,
      DistributedTable right,
      int partitions,
      boolean leftAlone,
      boolean mustShare,
      Outcome outcome) {
    List<String> columns = columnsOf(left, right);
    DistributedTable wideLeft = left.project(columns);
    DistributedTable wideRight = right.project(columns);
    int[] key =
        wideLeft.places(
            columns.stream()
                .filter(
                    column ->
                        !wideLeft.loose().contains(column) && !wideRight.loose().contains(column))
                .toList());
    int width = columns.size();
    JavaRDD<byte[][]> rows =
        keyed(wideLeft, key)
            .cogroup(keyed(wideRight, key), partitions)
            .values()
            .flatMap(
                group -> {
                  List<byte[][]> others = Lists.newArrayList(unpack(group._2(), width));
                  return Iterators.concat(
                      Iterators.transform(
                          unpack(group._1(), width),
                          row ->
                              outcome.of(
                                  row,
                                  others.stream()
                                      .map(other -> merge(row, other, mustShare))
                                      .filter(Objects::nonNull)
                                      .iterator())));
                });
    return new DistributedTable(
        columns,
        rows,
        null,
        leftAlone ? wideLeft.loose() : Sets.intersection(wideLeft.loose(), wideRight.loose()));
  }

  private static JavaPairRDD<Key, byte[]> keyed(DistributedTable table, int[] key) {
    return table
        .rows()
        .mapToPair(row -> new Tuple2<>(new Key(Cells.pack(Cells.pick(row, key))), Cells.pack(row)));
  }

  private static Iterator<byte[][]> unpack(Iterable<byte[]> packed, int width) {
    return Iterators.transform(packed.iterator(), row -> Cells.unpack(row, width).next());
  }

  private static byte @Nullable [][] merge(byte[][] left, byte[][] right, boolean mustShare) {
    Shard.checkpoint();
    byte[][] merged = new byte[left.length][];
    boolean shared = false;
    for (int i = 0; i < merged.length; i++) {
      if (left[i].length > 0 && right[i].length > 0) {
        shared = true;
        if (!Arrays.equals(left[i], right[i])) {
          return null;
        }
      }
      merged[i] = left[i].length > 0 ? left[i] : right[i];
    }
    return shared || !mustShare ? merged : null;
  }

  /** Adds rows to a set with the same columns. */
  static Growth grow(DistributedTable set, DistributedTable more, int partitions) {
    int width = set.columns().size();
    JavaPairRDD<Key, Boolean> isNew =
        marked(set, false).union(marked(more, true)).reduceByKey(Boolean::logicalAnd, partitions);
    return new Growth(
        set.with(isNew.flatMap(entry -> Cells.unpack(entry._1().bytes(), width))),
        set.with(
            isNew.filter(Tuple2::_2).flatMap(entry -> Cells.unpack(entry._1().bytes(), width))));
  }

  private static JavaPairRDD<Key, Boolean> marked(DistributedTable table, boolean mark) {
    return table.rows().mapToPair(row -> new Tuple2<>(new Key(Cells.pack(row)), mark));
  }
}
