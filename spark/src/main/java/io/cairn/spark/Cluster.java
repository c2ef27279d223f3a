package io.cairn.spark;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.spark.internal.flow.SerializedValue;
import io.cairn.spark.internal.query.ClusterView;
import io.cairn.spark.internal.storage.ClusterManifest;
import io.cairn.spark.internal.storage.Commits;
import io.cairn.spark.internal.storage.Storage;
import io.cairn.spark.internal.write.ClusterBatch;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * An index that is spread over shards, which Spark's executors build and query. Any number of
 * threads may use it. It holds nothing that must be closed, and the session stays the caller's.
 *
 * <pre>{@code
 * Cluster cluster = Cluster.open(spark, "hdfs:///indexes/films", 8);
 * try (ClusterTransaction transaction = cluster.begin()) {
 *   transaction.add(Source.of(Path.of("/mnt/dumps/films")));
 *   transaction.commit();
 * }
 * Dataset<Row> rows = cluster.snapshot().dataset("SELECT ?film { ?film a dbo:Film }");
 * }</pre>
 */
public final class Cluster {
  /** The most shards that an index may have. */
  public static final int MAX_SHARDS = 65_536;

  private final SparkSession spark;
  private final JavaSparkContext context;
  private final Commits commits;
  private final int shards;
  private final int blockSize;
  private @Nullable ClusterView current;

  private Cluster(
      SparkSession spark,
      String location,
      @Nullable Integer wantedShards,
      @Nullable Integer wantedBlockSize) {
    SerializedValue.loadLibraries();
    if (spark.sparkContext().conf().get("spark.serializer", "").contains("Kryo")) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          "Kryo is not supported: leave spark.serializer at Spark's default");
    }
    this.spark = spark;
    this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.commits = new Commits(Storage.at(location, context.hadoopConfiguration()));
    ClusterManifest latest = commits.latest();
    if (latest == null && wantedShards == null) {
      throw commits.notAnIndex("nothing has been committed there");
    }
    this.shards = latest == null ? requireNonNull(wantedShards) : latest.shards().size();
    this.blockSize =
        latest == null
            ? BlockBounds.of(requireNonNullElse(wantedBlockSize, Cairn.DEFAULT_BLOCK_SIZE))
                .members()
            : latest.blockSize();
    if (shards < 1 || shards > MAX_SHARDS) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          "an index takes from 1 to " + MAX_SHARDS + " shards, not " + shards);
    }
    requireAsWanted(wantedShards, shards, "%s has %d shards");
    requireAsWanted(wantedBlockSize, blockSize, "%s has the block size %d");
  }

  private void requireAsWanted(@Nullable Integer wanted, int actual, String has) {
    if (wanted != null && wanted != actual) {
      throw new CairnException(
          CairnException.Kind.INPUT,
          has.formatted(commits.storage().location(), actual)
              + ", which only a new index can change");
    }
  }

  /**
   * Opens an index that exists.
   *
   * @param location a path that every machine has mounted, or the URI of a Hadoop file system. On
   *     an object store, whose rename is not atomic, only one writer may work at a time
   * @throws CairnException if there is no sharded index
   */
  public static Cluster open(SparkSession spark, String location) {
    return new Cluster(spark, location, null, null);
  }

  /**
   * Opens an index of so many shards. If the folder is absent or empty, its first commit makes it.
   *
   * @throws CairnException if it has another number of shards
   */
  public static Cluster open(SparkSession spark, String location, int shards) {
    return new Cluster(spark, location, shards, null);
  }

  /** Does the same with a {@linkplain Cairn#open(java.nio.file.Path, int) block size}. */
  public static Cluster open(SparkSession spark, String location, int shards, int blockSize) {
    return new Cluster(spark, location, shards, blockSize);
  }

  /** Returns how many shards there are. */
  public int shards() {
    return shards;
  }

  /**
   * Returns the latest commit, by whichever application.
   *
   * @throws CairnException if there has been none
   */
  public synchronized ClusterSnapshot snapshot() {
    ClusterManifest latest = commits.latest();
    if (latest == null) {
      throw commits.notAnIndex("nothing has been committed there");
    }
    if (current == null || !current.manifest().equals(latest)) {
      current = new ClusterView(context, commits.storage(), latest);
    }
    return new ClusterSnapshot(spark, current, QuerySettings.STANDARD, null, "en");
  }

  /**
   * Brings an index of an older format to the current one, in one commit, and tells whether it had
   * an older one. Any other commit does so too. Until then, each executor that reads a shard first
   * loads a private copy of it.
   *
   * @throws CairnException of the kind {@code LOCKED} if another writer commits meanwhile
   */
  public boolean upgrade() {
    ClusterManifest base = commits.latest();
    if (base == null || !base.isOutdated()) {
      return false;
    }
    try (ClusterBatch batch = new ClusterBatch(context, commits, base, base.shards().size())) {
      batch.commit();
      return true;
    }
  }

  /**
   * Starts a transaction on the latest commit. It takes no lock: of two, the first to commit wins.
   */
  public ClusterTransaction begin() {
    ClusterManifest base = requireNonNullElse(commits.latest(), ClusterManifest.empty(blockSize));
    requireAsWanted(
        shards, base.shards().isEmpty() ? shards : base.shards().size(), "%s has %d shards");
    return new ClusterTransaction(new ClusterBatch(context, commits, base, shards));
  }
}
