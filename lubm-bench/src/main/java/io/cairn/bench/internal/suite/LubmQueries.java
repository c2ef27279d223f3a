package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Trial;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The 14 queries: in Cairn on the asserted data, and in the peers on its closure. */
final class LubmQueries {
  /** The queries about one department or university, whose answers do not grow with the data. */
  static final List<Integer> SELECTIVE = List.of(1, 3, 4, 5, 7, 8, 10, 11, 12);

  private LubmQueries() {}

  static Work prepare(Bench bench) throws IOException {
    Dataset data = bench.lubm();
    Map<Engine, Path> stores = new EnumMap<>(Engine.class);
    for (Engine engine : bench.settings().engines()) {
      if (engine != Engine.CAIRN) {
        stores.put(engine, bench.stores().closure(engine, bench.answers().closure(data)));
      }
    }
    List<Question> questions = bench.answers().lubm(data);
    // With its thousands of rows Q8 would be most of the mix.
    List<Question> mix =
        bench.answers().lubm(data, SELECTIVE.stream().filter(n -> n != 8).toList());
    return () -> {
      if (bench.settings().engines().contains(Engine.CAIRN)) {
        stores.put(Engine.CAIRN, bench.stores().reasoning(data));
      }
      if (Stream.of("queries", "after-commit", "throughput").anyMatch(bench::wants)) {
        var tables = new QueryTables(bench, "Queries on " + data.title());
        for (Map.Entry<Engine, Path> store : stores.entrySet()) {
          tables.measure(store.getKey(), data, store.getValue(), questions, mix);
        }
        targets(bench.report(), tables.finish("queries"), questions);
        Table first = tables.afterCommit();
        bench
            .report()
            .atLeast(
                "After a commit: Jena / Cairn",
                first.get(QueryTables.MEAN, Engine.JENA.title()),
                first.get(QueryTables.MEAN, Engine.CAIRN.title()),
                10);
        worst(bench.report(), first, "Cairn's worst query after a commit, ", questions);
      }
      if (bench.wants("open")) {
        Table table = bench.report().table("Opening a store and answering Q1", "Opening");
        for (Map.Entry<Engine, Path> store : stores.entrySet()) {
          table.putColumn(
              store.getKey().title(),
              opening(bench, store.getKey(), store.getValue(), questions.get(0)));
        }
      }
    };
  }

  /** Times the way from a closed store to the answer of a query. */
  static Map<String, Figure> opening(Bench bench, Engine engine, Path store, Question question)
      throws IOException {
    Budget budget = bench.budget();
    Task<Map<String, Figure>> task =
        () -> {
          Trial trial =
              () -> {
                long start = System.nanoTime();
                try (Database database = engine.open(store)) {
                  question.verify(database);
                  return (System.nanoTime() - start) / 1e9;
                }
              };
          Map<String, Figure> figures = new LinkedHashMap<>();
          figures.put("In a new JVM", Figure.of(Unit.SECONDS, trial.run()));
          figures.put("Again", budget.sample(trial));
          return figures;
        };
    return bench.forks().run(engine.title() + ": opening", task);
  }

  private static void targets(Report report, Table times, List<Question> questions) {
    List.of("Q2", "Q9").forEach(row -> QueryTables.target(report, times, row, Engine.JENA, 50));
    List.of("Q6", "Q14").forEach(row -> QueryTables.target(report, times, row, Engine.JENA, 10));
    QueryTables.target(report, times, QueryTables.MEAN, Engine.JENA, 8);
    QueryTables.target(report, times, QueryTables.MEAN, Engine.RDF4J, 5);
    worst(report, times, "Cairn's worst query, ", questions);
  }

  private static void worst(Report report, Table times, String title, List<Question> questions) {
    questions.stream()
        .map(Question::name)
        .min(Comparator.comparingDouble(row -> lead(times, row)))
        .ifPresent(
            row ->
                report.atLeast(
                    title + row + ": Jena / Cairn",
                    times.get(row, Engine.JENA.title()),
                    times.get(row, Engine.CAIRN.title()),
                    1));
  }

  private static double lead(Table times, String row) {
    Figure ratio = times.get(row, "Jena / Cairn");
    return ratio == null ? 0 : ratio.median();
  }
}
