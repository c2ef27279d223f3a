package io.cairn.bench.internal.suite;

import io.cairn.Cairn;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.CommitTimer;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Latency;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.report.Shape;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Folders;
import io.cairn.bench.internal.run.Task;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Figure 5 and table 6 of the paper: updates and queries as the data grows. */
final class Growth {
  private static final String UPDATE = "Update";
  private static final String REBUILD = "Rebuild";

  /** The queries that the paper ran: trees with one variable. */
  private static final List<Integer> TREES = List.of(1, 3, 5, 6, 10, 11, 13, 14);

  private record Outcome(Figure time, long statements) implements Serializable {}

  private Growth() {}

  /** Adds universities to an index, and loads all the data anew instead. */
  static Work updateOrRebuild(Bench bench) throws IOException {
    Dataset data = bench.lubm();
    Map<Integer, Path> additions = new LinkedHashMap<>();
    for (int atFifty : List.of(1, 5, 10, 15, 20)) {
      int count = Bench.scaled(atFifty, data);
      int from = data.universities();
      additions.put(count, bench.datasets().universities(from, from + count));
    }
    return () -> {
      Table table =
          bench.report().table("Update or rebuild of " + data.title(), "Universities added");
      for (Map.Entry<Integer, Path> addition : additions.entrySet()) {
        String row = addition.getKey().toString();
        Path copy = bench.workspace().copy(bench.stores().reasoning(data));
        Outcome update = load(bench, "adding " + row, copy, addition.getValue());
        Path empty = bench.workspace().fresh("rebuilt");
        Outcome rebuild =
            load(
                bench, "rebuilding with " + row + " more", empty, data.file(), addition.getValue());
        CommitTimer.requireSize("the updated index", update.statements, rebuild.statements);
        table.put(row, UPDATE, update.time);
        table.put(row, REBUILD, rebuild.time);
      }
      table.putRatios(UPDATE, REBUILD);
      bench.report().plot("growth", table, Shape.LINEAR, List.of(UPDATE, REBUILD));
    };
  }

  /** Times a load from opening the index to closing it, and then deletes the index. */
  private static Outcome load(Bench bench, String what, Path folder, Path... files)
      throws IOException {
    List<Path> paths = List.of(files);
    Task<Outcome> task =
        () -> {
          Figure time =
              Budget.once(
                  () -> {
                    try (Cairn cairn = Cairn.open(folder)) {
                      cairn.load(paths.toArray(Path[]::new));
                    }
                  });
          try (Database database = new CairnDatabase(folder)) {
            return new Outcome(time, database.size());
          }
        };
    Outcome outcome = bench.forks().run("Cairn: " + what, Stores.CAIRN_LOAD_HEAP, task);
    Folders.delete(folder);
    return outcome;
  }

  /** The paper's queries on the data and on two fifths of it. */
  static Work treeQueries(Bench bench) throws IOException {
    Dataset large = bench.lubm();
    Map<Dataset, List<Question>> sizes = new LinkedHashMap<>();
    for (Dataset data : List.of(bench.datasets().lubm(Bench.scaled(20, large)), large)) {
      sizes.put(data, bench.answers().lubm(data, TREES));
    }
    return () -> {
      Table table = bench.report().table("The paper's eight queries", "Query");
      for (Map.Entry<Dataset, List<Question>> size : sizes.entrySet()) {
        Path store = bench.stores().reasoning(size.getKey());
        List<Question> questions = size.getValue();
        Budget budget = bench.budget().times(0.5);
        Task<Map<String, Figure>> task =
            () -> {
              try (Database database = new CairnDatabase(store)) {
                return Latency.warm(database, questions, budget);
              }
            };
        String title = size.getKey().title();
        table.putColumn(title, bench.forks().run("Cairn: " + title + ", queries", task));
      }
      List<String> columns = sizes.keySet().stream().map(Dataset::title).toList();
      bench.report().plot("tree-queries", table, Shape.POINTS, columns);
    };
  }
}
