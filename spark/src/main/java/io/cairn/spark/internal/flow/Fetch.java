package io.cairn.spark.internal.flow;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Brings a table's rows to the driver in order, a bounded number of blocks at a time. */
public final class Fetch {
  /** The blocks of all partitions that come with the first job, and those of each later job. */
  private static final int BLOCKS_A_JOB = 256;

  /** A run of a partition's blocks, and whether more follow. */
  private record Piece(List<byte[]> blocks, boolean last) implements Serializable {
    static Piece of(Iterator<byte[]> partition, int from, int most) {
      Iterators.advance(partition, from);
      List<byte[]> blocks = Lists.newArrayList(Iterators.limit(partition, most));
      return new Piece(blocks, !partition.hasNext());
    }
  }

  private final JavaRDD<byte[]> blocks;
  private final int width;
  private final Jobs jobs;

  public Fetch(DistributedTable table, Jobs jobs) {
    this.blocks = table.keptBlocks();
    this.width = table.columns().size();
    this.jobs = jobs;
  }

  /** Computes all partitions side by side, and returns their rows. */
  public Iterator<byte[][]> rows() {
    List<Piece> firsts =
        jobs.run(pieces(0, Math.max(1, BLOCKS_A_JOB / blocks.getNumPartitions()))::collect);
    Iterator<Iterator<byte[]>> runs =
        new AbstractIterator<>() {
          private int partition;
          private int read;

          @Override
          protected @Nullable Iterator<byte[]> computeNext() {
            if (partition == firsts.size()) {
              blocks.unpersist(false);
              return endOfData();
            }
            Piece piece =
                read == 0
                    ? firsts.get(partition)
                    : jobs.run(
                        () ->
                            pieces(read, BLOCKS_A_JOB)
                                .collectPartitions(new int[] {partition})[0]
                                .get(0));
            read = piece.last ? 0 : read + piece.blocks.size();
            partition += piece.last ? 1 : 0;
            return piece.blocks.iterator();
          }
        };
    return Iterators.concat(
        Iterators.transform(Iterators.concat(runs), block -> Cells.unpack(block, width)));
  }

  private JavaRDD<Piece> pieces(int from, int most) {
    return blocks.mapPartitions(partition -> List.of(Piece.of(partition, from, most)).iterator());
  }
}
