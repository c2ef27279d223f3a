package io.cairn.spark.internal.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import io.cairn.Cairn;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.spark.TestSessions;
import io.cairn.spark.internal.storage.ShardCommit;
import io.cairn.spark.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.jena.graph.NodeFactory;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardWriterTest {
  @TempDir Path folder;

  /** As when Spark speculates, or an executor that was given up on is still at work. */
  @Test
  void attemptsThatRunAtOnceLeaveEachOtherAndTheirBaseWhole() throws IOException {
    try (SparkSession spark = TestSessions.start("local[2]")) {
      Storage storage = Storage.at(folder.toString(), new Configuration(false));
      JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
      List<ShardCommit> base = List.of();
      for (int generation = 1; generation <= 2; generation++) {
        var writer = new ShardWriter(storage, generation, 4, base, null);
        byte[] shardBatch = shardBatch(generation);
        List<ShardWriter.Outcome> attempts =
            context
                .parallelize(List.of(1, 2), 2)
                .map(
                    attempt ->
                        writer.write(
                            0, List.of(shardBatch).iterator(), ShardBatch.checksum(shardBatch)))
                .collect();
        assertThat(attempts).allMatch(outcome -> outcome.added() == 1000);
        base = List.of(attempts.get(0).commit());
      }
    }
    List<Long> sizes = new ArrayList<>();
    for (Path shard : MoreFiles.listFiles(folder.resolve("shards"))) {
      assertThat(Cairn.check(shard).problems()).isEmpty();
      try (Cairn cairn = Cairn.openReadOnly(shard)) {
        sizes.add(cairn.statistics().statements());
      }
    }
    assertThat(sizes).containsExactlyInAnyOrder(1000L, 1000L, 2000L, 2000L);
  }

  /** As when a lost executor has a file read again, which has gone by then. */
  @Test
  void inputThatIsNotWhatWasReadIsNotCommitted() throws IOException {
    try (SparkSession spark = TestSessions.start("local[1]")) {
      var writer =
          new ShardWriter(
              Storage.at(folder.toString(), new Configuration(false)), 1, 4, List.of(), null);
      long expected = ShardBatch.checksum(shardBatch(1));
      JavaRDD<ShardWriter.Outcome> attempt =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .parallelize(List.of(1), 1)
              .map(unused -> writer.write(0, Collections.emptyIterator(), expected));
      assertThatThrownBy(attempt::collect).hasMessageContaining("has changed or gone");
    }
  }

  private static byte[] shardBatch(int generation) {
    StatementChunk chunk = new StatementChunk();
    for (int i = 0; i < 1000; i++) {
      chunk.add(
          StatementChunk.DEFAULT_GRAPH,
          term(chunk, "s" + i),
          term(chunk, "p"),
          term(chunk, "o" + generation));
    }
    return ShardBatch.encode(chunk, true);
  }

  private static int term(StatementChunk chunk, String name) {
    byte[] bytes = TermCodec.encode(NodeFactory.createURI("urn:" + name));
    return chunk.term(bytes, 0, bytes.length);
  }
}
