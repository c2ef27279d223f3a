package io.cairn.spark.internal.command;

import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Changes;
import io.cairn.Ontology;
import io.cairn.Snapshot;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.spark.Cluster;
import io.cairn.spark.ClusterSnapshot;
import io.cairn.spark.ClusterTransaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code cairn bench cluster}: loads and queries by the number of shards, beside a single index.
 */
@Command(
    name = "cairn bench cluster",
    description = "Measures sharded indexes beside a single one, and checks every answer.",
    sortOptions = false)
public final class ShardBench implements Callable<Integer> {
  private static final int RUNS = 5;
  private static final String SINGLE = "One index";

  @Parameters(index = "0", paramLabel = "DATA", description = "An RDF file or folder.")
  private Path data = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "QUERY",
      description = "Files with a SELECT query each.")
  private List<Path> queries = new ArrayList<>();

  @Option(names = "--ontology", paramLabel = "FILE", description = "The ontology.")
  private @Nullable Path ontologyFile;

  @Option(
      names = "--update",
      paramLabel = "FILE",
      description = "Also time the adding of this file.")
  private @Nullable Path update;

  @Option(names = "--master", paramLabel = "URL", description = "By default local[*].")
  private String master = "local[*]";

  @Option(
      names = "--shards",
      split = ",",
      paramLabel = "N",
      defaultValue = "1,2,4,8",
      description = "By default 1,2,4,8.")
  private List<Integer> shardCounts = new ArrayList<>();

  @Option(
      names = "--work",
      paramLabel = "DIR",
      description = "A folder that the executors share; by default the temporary one.")
  private Path work = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** By row, and then by column. */
  private final Map<String, Map<String, String>> table = new LinkedHashMap<>();

  private final Map<Path, Long> checksums = new HashMap<>();
  private final AtomicLong shuffled = new AtomicLong();
  private @Nullable SparkSession spark;

  private record Cost(double seconds, long bytes) {
    @Override
    public String toString() {
      String time = seconds < 1 ? format("%.3g ms", 1000 * seconds) : format("%.3g s", seconds);
      return bytes == 0
          ? time
          : time
              + ", "
              + (bytes < 1e6 ? format("%.3g kB", bytes / 1e3) : format("%.3g MB", bytes / 1e6));
    }
  }

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new ShardBench())
            .setExecutionExceptionHandler(
                (failure, line, parsed) -> {
                  line.getErr().println("cairn bench: " + failure.getMessage());
                  return 1;
                })
            .execute(args));
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  @Override
  public Integer call() throws Exception {
    Ontology ontology = ontologyFile == null ? null : new OntologyCompiler().compile(ontologyFile);
    Path folder = Files.createTempDirectory(work, "cairn-bench-");
    try (SparkSession session = Sessions.start(master)) {
      spark = session;
      session
          .sparkContext()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onTaskEnd(SparkListenerTaskEnd task) {
                  shuffled.addAndGet(
                      task.taskMetrics() == null
                          ? 0
                          : task.taskMetrics().shuffleWriteMetrics().bytesWritten());
                }
              });
      // The second round replaces the figures of the first, in which the JVM warms up.
      for (int round = 0; round < 2; round++) {
        MoreFiles.deleteDirectoryContents(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        measureSingle(folder.resolve("single"), ontology);
        for (int shards : shardCounts) {
          String location = folder.resolve("of-" + shards).toString();
          measure(Cluster.open(session, location, shards), ontology);
        }
      }
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    print();
    return 0;
  }

  private void measureSingle(Path folder, @Nullable Ontology ontology) throws Exception {
    try (Cairn cairn = Cairn.open(folder)) {
      put(
          "Load",
          SINGLE,
          cost(
              () -> {
                try (Transaction transaction = cairn.begin()) {
                  transaction.add(Source.of(data));
                  transaction.setOntology(ontology);
                  return transaction.commit();
                }
              }));
      try (Snapshot snapshot = cairn.snapshot()) {
        measureQueries(SINGLE, snapshot::query);
      }
      Path more = update;
      if (more != null) {
        put("Update", SINGLE, cost(() -> cairn.load(more)));
      }
    }
  }

  private void measure(Cluster cluster, @Nullable Ontology ontology) throws Exception {
    String column = cluster.shards() + (cluster.shards() == 1 ? " shard" : " shards");
    put(
        "Load",
        column,
        cost(() -> commit(cluster, data, transaction -> transaction.setOntology(ontology))));
    ClusterSnapshot snapshot = cluster.snapshot();
    measureQueries(column, snapshot::query);
    Path more = update;
    if (more != null) {
      put("Update", column, cost(() -> commit(cluster, more, transaction -> {})));
    }
    var sizes = snapshot.shardSizes().stream().mapToLong(size -> size).summaryStatistics();
    put(
        "Largest shard, over the mean",
        column,
        format("%.3f", sizes.getMax() / sizes.getAverage()));
  }

  private static Changes commit(Cluster cluster, Path file, Consumer<ClusterTransaction> more) {
    try (ClusterTransaction transaction = cluster.begin()) {
      transaction.add(Source.of(file));
      more.accept(transaction);
      return transaction.commit();
    }
  }

  /** The first pass pays for the inference, which is then kept. */
  private void measureQueries(String column, Function<String, QueryExec> index) throws Exception {
    put(
        "All queries, the first time",
        column,
        cost(
            () -> {
              for (Path query : queries) {
                check(query, index);
              }
              return column;
            }));
    double logs = 0;
    for (Path query : queries) {
      List<Cost> runs = new ArrayList<>();
      while (runs.size() < RUNS) {
        runs.add(cost(() -> check(query, index)));
      }
      runs.sort(Comparator.comparingDouble(Cost::seconds));
      put(MoreFiles.getNameWithoutExtension(query), column, runs.get(RUNS / 2));
      logs += Math.log(runs.get(RUNS / 2).seconds);
    }
    put("Geometric mean", column, new Cost(Math.exp(logs / queries.size()), 0));
  }

  /** Reads every term, and fails unless the rows are those of the first index that was asked. */
  private long check(Path query, Function<String, QueryExec> index) throws IOException {
    long sum = 0;
    try (QueryExec execution = index.apply(Files.readString(query))) {
      for (RowSet rows = execution.select(); rows.hasNext(); ) {
        Binding row = rows.next();
        long hash = 1;
        for (Var variable : rows.getResultVars()) {
          hash = (hash + Objects.hashCode(row.get(variable))) * 0x9E3779B97F4A7C15L;
        }
        sum += hash ^ (hash >>> 32);
      }
    }
    checksums.putIfAbsent(query, sum);
    if (!Objects.equals(checksums.get(query), sum)) {
      throw new CairnException(
          CairnException.Kind.QUERY, query + " gave other rows than on a single index");
    }
    return sum;
  }

  private Cost cost(Callable<Object> work) throws Exception {
    long before = shuffled.get();
    long start = System.nanoTime();
    work.call();
    double seconds = (System.nanoTime() - start) / 1e9;
    requireNonNull(spark).sparkContext().listenerBus().waitUntilEmpty();
    return new Cost(seconds, shuffled.get() - before);
  }

  private void put(String row, String column, Object value) {
    table.computeIfAbsent(row, unused -> new LinkedHashMap<>()).put(column, value.toString());
  }

  private void print() {
    Set<String> columns = requireNonNull(table.get("Load")).keySet();
    System.out.println(
        "Times, and the compressed bytes that were shuffled. A query's is the median of "
            + RUNS
            + " runs.\n");
    System.out.println(
        "| | " + String.join(" | ", columns) + " |\n|" + "---|".repeat(columns.size() + 1));
    table.forEach(
        (row, cells) ->
            System.out.println(
                "| "
                    + row
                    + " | "
                    + columns.stream()
                        .map(column -> cells.getOrDefault(column, ""))
                        .collect(Collectors.joining(" | "))
                    + " |"));
  }
}
