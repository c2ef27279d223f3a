package io.cairn.spark.internal.write;

import com.google.common.collect.Iterators;
import io.cairn.CairnException;
import io.cairn.Changes;
import io.cairn.Ontology;
import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.write.ChangeSet;
import io.cairn.spark.internal.flow.Cells;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.DuplicateCounts;
import io.cairn.spark.internal.flow.Jobs;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.flow.SparkSettings;
import io.cairn.spark.internal.flow.TermPartitioner;
import io.cairn.spark.internal.storage.ClusterManifest;
import io.cairn.spark.internal.storage.Commits;
import io.cairn.spark.internal.storage.ShardCommit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The changes of one transaction, from their reading to the manifest that makes them count. */
public final class ClusterBatch implements AutoCloseable {
  private final JavaSparkContext spark;
  private final Jobs jobs;
  private final Commits commits;
  private final ClusterManifest base;
  private final TermPartitioner partitioner;
  private final Duration retention;
  private final String workFolder;
  private final List<SpooledSource> sources = new ArrayList<>();
  private byte @Nullable [] ontology;

  public ClusterBatch(JavaSparkContext spark, Commits commits, ClusterManifest base, int shards) {
    this.spark = spark;
    this.jobs = Jobs.unlimited(spark);
    this.commits = commits;
    this.base = base;
    this.partitioner = new TermPartitioner(shards);
    this.retention = SparkSettings.retention(spark.sc().conf());
    this.workFolder = Commits.newWorkFolder(base.generation() + 1);
  }

  public ReadReport read(Source source, boolean adds) {
    SpooledSource spooled =
        jobs.run(
            () ->
                SpooledSource.read(
                    spark, commits.storage(), workFolder, partitioner, source, adds));
    sources.add(spooled);
    return spooled.report();
  }

  public void setOntology(@Nullable Ontology next) {
    if (next != null && next.mergesIndividuals()) {
      throw new CairnException(
          CairnException.Kind.INPUT, "the merging of individuals is not supported on a cluster");
    }
    ontology = next == null ? new byte[0] : next.toBytes();
  }

  public Changes commit() {
    JavaRDD<byte[]> shardBatches = batchesOf(sources);
    List<ShardWriter.Outcome> outcomes = ifFirst(() -> write(shardBatches));
    Map<Integer, ShardCommit> shards = new TreeMap<>();
    base.shards().forEach(commit -> shards.put(shards.size(), commit));
    outcomes.forEach(outcome -> shards.put(outcome.shard(), outcome.commit()));
    List<ShardCommit> after = List.copyOf(shards.values());
    Map<String, String> prefixes = prefixes();
    if (!after.equals(base.shards()) || !prefixes.equals(base.prefixes())) {
      commits.publish(
          base.next(after, prefixes, ifFirst(() -> surplus(after, shardBatches))), workFolder);
      // What is not swept now is swept by the next commit.
      IOUtils.closeWhileHandlingException(() -> commits.sweep(retention));
    }
    return new Changes(
        outcomes.stream().mapToLong(ShardWriter.Outcome::added).sum(),
        outcomes.stream().mapToLong(ShardWriter.Outcome::removed).sum());
  }

  /** A writer that has come first sweeps this one's folders away, and so explains any failure. */
  private <T> T ifFirst(Callable<T> work) {
    T result;
    try {
      result = jobs.run(work);
    } catch (CairnException e) {
      commits.requireFirst(base.generation() + 1);
      throw e;
    }
    commits.requireFirst(base.generation() + 1);
    return result;
  }

  /** Joins in halves, since a task carries the whole depth of its history. */
  private JavaRDD<byte[]> batchesOf(List<SpooledSource> some) {
    if (some.size() < 2) {
      return some.isEmpty()
          ? spark.parallelize(List.of(), partitioner.shards() + 1)
          : some.get(0).shardBatches();
    }
    int half = some.size() / 2;
    return batchesOf(some.subList(0, half))
        .zipPartitions(batchesOf(some.subList(half, some.size())), Iterators::concat);
  }

  /** Runs a task for each shard that the changes touch. */
  private List<ShardWriter.Outcome> write(JavaRDD<byte[]> shardBatches) {
    boolean all = base.shards().isEmpty() || base.isOutdated() || ontology != null;
    int[] touched =
        IntStream.range(0, partitioner.shards())
            .filter(
                shard ->
                    all
                        || sources.stream()
                            .anyMatch(spooled -> spooled.statements().get(shard) > 0))
            .toArray();
    long[] checksums = new long[partitioner.shards()];
    sources.forEach(
        spooled ->
            Arrays.setAll(checksums, shard -> checksums[shard] + spooled.checksums().get(shard)));
    var writer =
        new ShardWriter(
            commits.storage(), base.generation() + 1, base.blockSize(), base.shards(), ontology);
    return Stream.of(
            shardBatches
                .mapPartitionsWithIndex(
                    (shard, own) -> List.of(writer.write(shard, own, checksums[shard])).iterator(),
                    false)
                .collectPartitions(touched))
        .flatMap(List::stream)
        .toList();
  }

  private Map<String, String> prefixes() {
    Map<String, String> all = new HashMap<>(base.prefixes());
    for (SpooledSource spooled : sources) {
      spooled
          .prefixes()
          .forEach(
              (prefix, iri) -> {
                if (all.size() < ChangeSet.MAX_PREFIXES || all.containsKey(prefix)) {
                  all.put(prefix, iri);
                }
              });
    }
    return all;
  }

  /**
   * Asks every shard about the individuals of a small change, and counts anew after a large one.
   */
  private ClusterManifest.Surplus surplus(List<ShardCommit> after, JavaRDD<byte[]> shardBatches) {
    long changed = sources.stream().mapToLong(spooled -> spooled.report().statements()).sum();
    if ((changed == 0 && !base.isOutdated()) || partitioner.shards() == 1) {
      return base.surplus();
    }
    Shards now = Shards.of(spark, commits.storage(), after);
    if (base.isOutdated() || 2 * changed * partitioner.shards() > base.statements()) {
      return DuplicateCounts.ofAll(now);
    }
    int shards = partitioner.shards();
    JavaRDD<byte[][]> terms =
        shardBatches
            .mapPartitionsWithIndex(
                (index, own) -> index < shards ? own : Collections.<byte[]>emptyIterator(), false)
            .flatMap(ShardBatch::individuals);
    DistributedTable asked =
        new DistributedTable(List.of("individual"), terms, null).thinned().toAll(partitioner);
    Shards before = Shards.of(spark, commits.storage(), base.shards());
    return base.surplus()
        .plus(DuplicateCounts.total(now, now.each(asked, ClusterBatch::abroad)))
        .minus(DuplicateCounts.total(before, before.each(asked, ClusterBatch::abroad)));
  }

  private static Iterator<byte[][]> abroad(Shard shard, Iterator<byte[][]> asked) {
    RoaringBitmap known = new RoaringBitmap();
    asked.forEachRemaining(row -> known.add(shard.dictionary().number(row[0])));
    known.remove(Keys.ABSENT);
    return DuplicateCounts.abroad(shard, Cells.UNBOUND, known);
  }

  /** Deletes what the transaction has put aside. */
  @Override
  public void close() {
    IOUtils.closeWhileHandlingException(() -> commits.storage().delete(workFolder));
  }
}
