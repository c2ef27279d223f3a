package io.cairn.spark.internal.command;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Suppliers;
import io.cairn.Changes;
import io.cairn.Ontology;
import io.cairn.ReadReport;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Source;
import io.cairn.internal.bridge.ShardedIndex;
import io.cairn.spark.Cluster;
import io.cairn.spark.ClusterSnapshot;
import io.cairn.spark.ClusterTransaction;
import io.cairn.spark.internal.storage.Commits;
import io.cairn.spark.internal.storage.Storage;
import java.time.Duration;
import java.util.Map;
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
      return new Opened(cluster(spark, address), stop);
    } catch (RuntimeException e) {
      stop.run();
      throw e;
    }
  }

  private static Cluster cluster(SparkSession spark, ShardedIndex.Address address) {
    Integer shards = address.shards();
    boolean isNew =
        new Commits(Storage.at(address.location(), spark.sparkContext().hadoopConfiguration()))
                .latest()
            == null;
    if (!isNew || !address.mayCreate()) {
      shards = requireNonNullElse(shards, Cluster.open(spark, address.location()).shards());
    }
    int count = requireNonNullElse(shards, spark.sparkContext().defaultParallelism());
    Integer blockSize = address.blockSize();
    return blockSize == null
        ? Cluster.open(spark, address.location(), count)
        : Cluster.open(spark, address.location(), count, blockSize);
  }

  private static final class Opened implements ShardedIndex {
    private final Cluster cluster;
    private final Runnable stop;
    private final Supplier<ClusterSnapshot> snapshot;
    private @Nullable ClusterTransaction transaction;

    Opened(Cluster cluster, Runnable stop) {
      this.cluster = cluster;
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
