package io.cairn.spark.internal.flow;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Queue;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Moves rows between partitions, in blocks, through Spark's shuffle. None passes the driver. */
public final class RowExchange {
  /** What a router returns for a row that every partition gets. */
  public static final int ALL = -1;

  private static final int BLOCK_BYTES = 64 << 10;

  /** Tells where a row goes. */
  public interface Router extends Serializable {
    int partitionOf(byte[][] row);
  }

  private RowExchange() {}

  static JavaRDD<byte[][]> send(JavaRDD<byte[][]> rows, int width, int partitions, Router router) {
    return unpacked(
        rows.mapPartitionsToPair(part -> addressed(part, partitions, router))
            .partitionBy(new HashPartitioner(partitions))
            .values(),
        width);
  }

  static JavaRDD<byte[]> packed(JavaRDD<byte[][]> rows) {
    return rows.mapPartitions(RowExchange::blocks);
  }

  static Iterator<byte[]> blocks(Iterator<byte[][]> rows) {
    return Iterators.transform(addressed(rows, 1, row -> 0), Tuple2::_2);
  }

  static JavaRDD<byte[][]> unpacked(JavaRDD<byte[]> blocks, int width) {
    return blocks.flatMap(block -> Cells.unpack(block, width));
  }

  private static Iterator<Tuple2<Integer, byte[]>> addressed(
      Iterator<byte[][]> rows, int partitions, Router router) {
    // The last is for all.
    Cells[] open = new Cells[partitions + 1];
    Arrays.setAll(open, unused -> new Cells());
    Queue<Tuple2<Integer, byte[]>> full = new ArrayDeque<>();
    return new AbstractIterator<>() {
      private int closed;

      @Override
      protected @Nullable Tuple2<Integer, byte[]> computeNext() {
        while (full.isEmpty() && rows.hasNext()) {
          byte[][] row = rows.next();
          int index = Math.floorMod(router.partitionOf(row), open.length);
          open[index].add(row);
          if (open[index].size() >= BLOCK_BYTES) {
            close(index);
          }
        }
        while (full.isEmpty() && closed < open.length) {
          close(closed++);
        }
        return full.isEmpty() ? endOfData() : full.remove();
      }

      private void close(int index) {
        byte[] block = open[index].take();
        for (int to = 0; block.length > 0 && to < partitions; to++) {
          if (to == index || index == partitions) {
            full.add(new Tuple2<>(to, block));
          }
        }
      }
    };
  }
}
