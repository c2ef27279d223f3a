package io.cairn.spark.internal.command;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Suppliers;
import io.cairn.Changes;
import io.cairn.Ontology;
import io.cairn.ReadReport;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Source;
import io.cairn.app.commands.ShardedIndex;
import io.cairn.spark.Cluster;
import io.cairn.spark.ClusterSnapshot;
import io.cairn.spark.ClusterTransaction;
import io.cairn.spark.internal.storage.Commits;
import io.cairn.spark.internal.storage.Storage;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The service by which {@code cairn cluster} reaches this module. */
public final class CommandOpener implements ShardedIndex.Opener {
  @Override
  public ShardedIndex open(ShardedIndex.Address address) {
    boolean shared = SparkSession.getDefaultSession().isDefined();
    SparkSession spark = Sessions.start(address.master());
    Runnable stop = shared ? () -> {} : spark::stop;
    try {
      return open(spark, address, stop);
    } catch (RuntimeException e) {
      stop.run();
      throw e;
    }
  }

  private static Opened open(SparkSession spark, ShardedIndex.Address address, Runnable stop) {
    String location = address.location();
    Storage storage = Storage.at(location, spark.sparkContext().hadoopConfiguration());
    Integer shards = address.shards();
    OptionalInt chosen = OptionalInt.empty();
    if (!address.mayCreate() || new Commits(storage).latest() != null) {
      shards = requireNonNullElse(shards, Cluster.open(spark, location).shards());
    } else if (shards == null) {
      shards = Sessions.cores(spark);
      chosen = OptionalInt.of(shards);
    }
    Integer blockSize = address.blockSize();
    return new Opened(
        blockSize == null
            ? Cluster.open(spark, location, shards)
            : Cluster.open(spark, location, shards, blockSize),
        chosen,
        stop);
  }

  private static final class Opened implements ShardedIndex {
    private final Cluster cluster;
    private final OptionalInt chosenShards;
    private final Runnable stop;
    private final Supplier<ClusterSnapshot> snapshot;
    private @Nullable ClusterTransaction transaction;

    Opened(Cluster cluster, OptionalInt chosenShards, Runnable stop) {
      this.cluster = cluster;
      this.chosenShards = chosenShards;
      this.stop = stop;
      this.snapshot = Suppliers.memoize(cluster::snapshot);
    }

    private ClusterTransaction transaction() {
      if (transaction == null) {
        transaction = cluster.begin();
      }
      return transaction;
    }

    private ClusterSnapshot seen(View view) {
      ClusterSnapshot seen = snapshot.get().withInference(view.inference()).withUnion(view.union());
      Duration timeout = view.timeout();
      return timeout == null ? seen : seen.withTimeout(timeout);
    }

    @Override
    public OptionalInt chosenShards() {
      return chosenShards;
    }

    @Override
    public ReadReport add(Source source) {
      return transaction().add(source);
    }

    @Override
    public ReadReport remove(Source source) {
      return transaction().remove(source);
    }

    @Override
    public void setOntology(Ontology ontology) {
      transaction().setOntology(ontology);
    }

    @Override
    public Changes commit() {
      return transaction().commit();
    }

    @Override
    public boolean upgrade() {
      return cluster.upgrade();
    }

    @Override
    public Map<String, String> prefixes() {
      return snapshot.get().prefixes();
    }

    @Override
    public QueryExec query(String sparql, View view) {
      return seen(view).query(sparql);
    }

    @Override
    public String explain(String sparql, View view) {
      return seen(view).explain(sparql);
    }

    @Override
    public Results search(Search search, View view, @Nullable String language) {
      return (language == null ? seen(view) : seen(view).withLanguage(language)).search(search);
    }

    @Override
    public void close() {
      if (transaction != null) {
        transaction.close();
      }
      stop.run();
    }
  }
}
