package io.cairn.spark;

import static java.util.Objects.requireNonNull;

import io.cairn.CairnException;
import io.cairn.Inference;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Snapshot;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.query.sparql.SparqlText;
import io.cairn.internal.rdf.term.Prefixes;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.search.SearchBackend;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Jobs;
import io.cairn.spark.internal.flow.SerializedValue;
import io.cairn.spark.internal.query.ClusterEngine;
import io.cairn.spark.internal.query.ClusterView;
import io.cairn.spark.internal.query.DistributedAlgebra;
import io.cairn.spark.internal.query.DistributedSearch;
import io.cairn.spark.internal.query.Request;
import io.cairn.spark.internal.storage.ShardCommit;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.jena.query.Query;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * One commit of a sharded index. Its answers are those of a {@link Snapshot} of the same
 * statements; what a cluster does not support is refused with a {@link CairnException} that names
 * it. Any number of threads may query it.
 *
 * <p>It stays readable for an hour after a later commit has replaced it, or for as long as the
 * setting {@code spark.cairn.retention} of the writer's Spark context says.
 */
public final class ClusterSnapshot {
  private final SparkSession spark;
  private final ClusterView view;
  private final QuerySettings querySettings;
  private final @Nullable Duration timeout;
  private final String language;

  ClusterSnapshot(
      SparkSession spark,
      ClusterView view,
      QuerySettings querySettings,
      @Nullable Duration timeout,
      String language) {
    this.spark = spark;
    this.view = view;
    this.querySettings = querySettings;
    this.timeout = timeout;
    this.language = language;
  }

  /** Sets how much queries infer. The default is {@link Inference#FULL}. */
  public ClusterSnapshot withInference(Inference inference) {
    return new ClusterSnapshot(
        spark,
        view,
        new QuerySettings(requireNonNull(inference), querySettings.union()),
        timeout,
        language);
  }

  /** Sets whether the default graph of queries is all graphs together. By default it is not. */
  public ClusterSnapshot withUnion(boolean union) {
    return new ClusterSnapshot(
        spark, view, new QuerySettings(querySettings.inference(), union), timeout, language);
  }

  /**
   * Limits the time of each query, as {@link Snapshot#withTimeout} does, but for a dataset's
   * actions.
   */
  public ClusterSnapshot withTimeout(Duration limit) {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("a time limit must be positive, not " + limit);
    }
    return new ClusterSnapshot(spark, view, querySettings, limit, language);
  }

  /** Sets the language that labels and snippets are in, where the data has it. It is English. */
  public ClusterSnapshot withLanguage(String tag) {
    return new ClusterSnapshot(spark, view, querySettings, timeout, requireNonNull(tag));
  }

  /** Prepares a SPARQL query. It runs, or is refused, when its first result is asked for. */
  public QueryExec query(String sparql) {
    QueryExecBuilder builder = new ClusterEngine(view, querySettings).builder(parse(sparql));
    return (timeout == null
            ? builder
            : builder.timeout(Math.max(1, timeout.toMillis()), TimeUnit.MILLISECONDS))
        .build();
  }

  /**
   * Returns the rows of a SELECT query, which stay on the executors. Each variable is a column of
   * strings: a term as in N-Triples, or null where it is unbound.
   */
  public Dataset<Row> dataset(String sparql) {
    Query query = parse(sparql);
    if (!query.isSelectType()) {
      throw new CairnException(
          CairnException.Kind.QUERY, "a dataset is made by SELECT, not by " + query.queryType());
    }
    StructType schema = new StructType();
    for (String variable : query.getResultVars()) {
      schema = schema.add(variable, DataTypes.StringType);
    }
    DistributedTable rows =
        DistributedAlgebra.of(query, request(step -> {})).project(query.getResultVars());
    return spark.createDataFrame(rows.rows().map(ClusterSnapshot::spell), schema);
  }

  private static Row spell(byte[][] cells) {
    SerializedValue.loadLibraries();
    return RowFactory.create(
        Stream.of(cells)
            .map(cell -> cell.length == 0 ? null : NodeFmtLib.strNT(TermCodec.decode(cell)))
            .toArray());
  }

  /** Ranks the members of a concept, and returns one page of them. It reads the default graph. */
  public Results search(Search search) {
    SearchBackend shards = spec -> DistributedSearch.search(spec, request(step -> {}), language);
    return shards.answer(search);
  }

  /**
   * Returns a line for each step of a SPARQL query. This runs the jobs that its plan depends on.
   */
  public String explain(String sparql) {
    StringBuilder steps = new StringBuilder();
    DistributedAlgebra.of(parse(sparql), request(step -> steps.append(step).append('\n')));
    return steps.toString();
  }

  /** Returns how many asserted statements each shard has. */
  public List<Long> shardSizes() {
    return view.manifest().shards().stream().map(ShardCommit::statements).toList();
  }

  /** Returns the prefixes that queries need not declare: those that were loaded, and usual ones. */
  public Map<String, String> prefixes() {
    return Map.copyOf(Prefixes.with(view.manifest().prefixes()));
  }

  private Query parse(String sparql) {
    return SparqlText.query(sparql, view.manifest().prefixes());
  }

  private Request request(Consumer<String> steps) {
    Duration limit = timeout;
    long start = System.nanoTime();
    Jobs jobs =
        new Jobs(
            JavaSparkContext.fromSparkContext(spark.sparkContext()),
            () -> limit != null && Duration.ofNanos(System.nanoTime() - start).compareTo(limit) > 0,
            () -> new CairnException(CairnException.Kind.CANCELLED, "the query ran out of time"));
    return new Request(view, querySettings, jobs, steps);
  }
}
