package io.cairn.spark.internal.write;

import com.google.common.collect.AbstractIterator;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.StatementSink;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.TermPartitioner;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Sorts a parser's statements into batches by the home of their subject, and spools those. */
final class StatementPartitioner implements StatementSink {
  /** How many bytes of terms the open batches may hold together, and how few each must. */
  private static final int ALL_BYTES = 1 << 20;

  private static final int LEAST_BYTES = 16 << 10;

  final long[] statements;
  final long[] checksums;
  final Map<String, String> prefixes = new LinkedHashMap<>();

  private final TermPartitioner partitioner;
  private final boolean adds;
  private final DataOutputStream spool;
  private final StatementChunk[] open;
  private final int batchBytes;

  StatementPartitioner(TermPartitioner partitioner, boolean adds, DataOutputStream spool) {
    this.partitioner = partitioner;
    this.adds = adds;
    this.spool = spool;
    this.statements = new long[partitioner.shards()];
    this.checksums = new long[partitioner.shards()];
    this.open = new StatementChunk[partitioner.shards()];
    this.batchBytes = Math.max(LEAST_BYTES, ALL_BYTES / open.length);
    Arrays.setAll(open, unused -> new StatementChunk());
  }

  @Override
  public void statements(StatementChunk from) {
    Shard.checkpoint();
    for (int i = 0; i < from.size(); i++) {
      int shard = partitioner.homeOfHash(from.hash(from.subject(i)));
      StatementChunk to = open[shard];
      int graph =
          from.graph(i) == StatementChunk.DEFAULT_GRAPH
              ? StatementChunk.DEFAULT_GRAPH
              : copy(from, from.graph(i), to);
      to.add(
          graph,
          copy(from, from.subject(i), to),
          copy(from, from.predicate(i), to),
          copy(from, from.object(i), to));
      statements[shard]++;
      if (to.start(to.termCount()) + 16L * to.size() >= batchBytes) {
        close(shard);
      }
    }
  }

  private static int copy(StatementChunk from, int term, StatementChunk to) {
    return to.term(from.bytes(), from.start(term), from.length(term));
  }

  @Override
  public void prefix(String prefix, String iri) {
    if (adds) {
      prefixes.put(prefix, iri);
    }
  }

  void finish() {
    for (int shard = 0; shard < open.length; shard++) {
      if (open[shard].size() > 0) {
        close(shard);
      }
    }
  }

  private void close(int shard) {
    byte[] shardBatch = ShardBatch.encode(open[shard], adds);
    open[shard].clear();
    checksums[shard] += ShardBatch.checksum(shardBatch);
    try {
      spool.writeInt(shard);
      spool.writeInt(shardBatch.length);
      spool.write(shardBatch);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Reads back what was spooled. */
  static Iterator<Tuple2<Integer, byte[]>> shardBatches(DataInputStream spooled) {
    return new AbstractIterator<>() {
      @Override
      protected @Nullable Tuple2<Integer, byte[]> computeNext() {
        try {
          return spooled.available() == 0
              ? endOfData()
              : new Tuple2<>(spooled.readInt(), spooled.readNBytes(spooled.readInt()));
        } catch (IOException e) {
          throw StorageErrors.of(e);
        }
      }
    };
  }
}
