package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Scatter;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Latency;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.measure.Throughput;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.report.Shape;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Folders;
import io.cairn.bench.internal.run.Task;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.graph.Triple;

/** Times sets of queries in each engine, and gathers the figures side by side. */
final class QueryTables {
  static final String MEAN = "Geometric mean";
  static final List<String> ENGINES =
      Stream.of(Engine.CAIRN, Engine.JENA, Engine.RDF4J).map(Engine::title).toList();

  /** The statements in each commit that disturbs the queries. */
  private static final int CHANGE = 10;

  private record Times(
      Map<String, Figure> warm, Map<String, Figure> afterCommit, Map<String, Figure> throughput)
      implements Serializable {}

  private final Bench bench;
  private final Table warm;
  private final Table afterCommit;
  private final Table throughput;

  QueryTables(Bench bench, String title) {
    this.bench = bench;
    warm = bench.report().table(title, "Query");
    afterCommit = bench.report().table(title + ": the first run after a commit", "Query");
    throughput = bench.report().table(title + ": throughput", "Readers");
  }

  /**
   * Measures one engine. Commits are made on LUBM data alone, to a copy of the store.
   *
   * @param mix the queries whose throughput is measured
   */
  void measure(
      Engine engine, Dataset data, Path store, List<Question> questions, List<Question> mix)
      throws IOException {
    boolean first = data.isLubm() && bench.wants("after-commit");
    boolean rates = data.isLubm() && bench.wants("throughput");
    Path folder = first || rates ? bench.workspace().copy(store) : store;
    Budget budget = bench.budget();
    Task<Times> task =
        () -> {
          try (Database database = engine.open(folder)) {
            Supplier<List<Triple>> changes = new Scatter(data.universities()).batches(CHANGE);
            return new Times(
                Latency.warm(database, questions, budget),
                first
                    ? Latency.afterCommit(database, questions, changes, budget.times(0.5))
                    : Map.of(),
                rates ? new Throughput(database, mix, budget.times(2)).measure(changes) : Map.of());
          }
        };
    Times times = bench.forks().run(engine.title() + ": " + data.title() + ", queries", task);
    if (!folder.equals(store)) {
      Folders.delete(folder);
    }
    questions.forEach(q -> warm.put(q.name(), "Rows", Figure.count(q.expected().rows())));
    warm.putColumn(engine.title(), times.warm);
    afterCommit.putColumn(engine.title(), times.afterCommit);
    throughput.putColumn(engine.title(), times.throughput);
    if (rates) {
      throughput.note(
          "The mix is " + String.join("; ", mix.stream().map(Question::name).toList()) + ".");
    }
  }

  /** Adds means, ratios and a plot, and returns the table of the warm times. */
  Table finish(String plot) {
    for (Table table : List.of(warm, afterCommit)) {
      for (String engine : ENGINES) {
        List<Figure> times = table.column(engine);
        if (!times.isEmpty()) {
          table.put(MEAN, engine, Figure.geometricMean(times));
        }
      }
      compare(table);
    }
    bench.report().plot(plot, warm, Shape.POINTS, ENGINES);
    return warm;
  }

  /** Returns the table of the first runs after a commit. */
  Table afterCommit() {
    return afterCommit;
  }

  /** Adds how many times as long as Cairn each peer takes. */
  static void compare(Table times) {
    times.putRatios(Engine.JENA.title(), Engine.CAIRN.title());
    times.putRatios(Engine.RDF4J.title(), Engine.CAIRN.title());
    times.putRatios(Engine.VIRTUOSO.title(), Engine.CAIRN.title());
  }

  /** Holds Cairn's lead over a peer in one row against a target, if both ran. */
  static void target(Report report, Table times, String row, Engine peer, double lead) {
    report.atLeast(
        row + ": " + peer.title() + " / Cairn",
        times.get(row, peer.title()),
        times.get(row, Engine.CAIRN.title()),
        lead);
  }
}
