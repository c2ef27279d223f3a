package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Scatter;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.CommitTimer;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Folders;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Durable commits of three sizes, in each engine. */
final class PeerCommits {
  private static final String ONE = "One statement";
  private static final String SCATTERED = "1,000 scattered statements";
  private static final String UNIVERSITY = "The next university";
  private static final int UNIVERSITIES = 3;
  private static final int WARM_UP_UNIVERSITIES = 2;

  private record Outcome(Map<String, Figure> times, long statements) implements Serializable {}

  private PeerCommits() {}

  static Work prepare(Bench bench) throws IOException {
    Dataset data = bench.lubm();
    List<Path> next = new ArrayList<>();
    Path named = bench.settings().next();
    String title = named == null ? "" : "Inserting " + named.getFileName();
    Path given = named == null ? null : bench.datasets().merged(title, named).file();
    // The university that is given is the next, so those that are generated come after it.
    int first = data.universities() + (given == null ? 0 : 1);
    for (int i = first; i < first + Bench.scaled(WARM_UP_UNIVERSITIES, data) + UNIVERSITIES; i++) {
      next.add(bench.datasets().universities(i, i + 1));
    }
    for (Engine engine : bench.settings().engines()) {
      if (engine != Engine.CAIRN) {
        bench.stores().asserted(engine, data);
      }
    }
    return () -> {
      Table table = bench.report().table("Commits to " + data.title(), "Commit");
      Budget budget = bench.budget();
      Outcome previous = null;
      for (Engine engine : bench.settings().engines()) {
        Stores stores = bench.stores();
        Path store =
            engine == Engine.CAIRN ? stores.reasoning(data) : stores.asserted(engine, data);
        Path copy = bench.workspace().copy(store);
        Outcome outcome =
            bench
                .forks()
                .run(
                    engine.title() + ": commits",
                    () -> measure(engine, copy, data, next, title, given, budget));
        Folders.delete(copy);
        if (previous != null) {
          CommitTimer.requireSize(
              engine.title() + "'s insert of universities",
              outcome.statements,
              previous.statements);
        }
        previous = outcome;
        table.putColumn(engine.title(), outcome.times);
      }
      QueryTables.compare(table);
      QueryTables.target(bench.report(), table, UNIVERSITY, Engine.JENA, 5);
      if (given != null) {
        QueryTables.target(bench.report(), table, title, Engine.JENA, 5);
      }
      QueryTables.target(bench.report(), table, SCATTERED, Engine.JENA, 2);
      QueryTables.target(bench.report(), table, ONE, Engine.JENA, 1);
    };
  }

  private static Outcome measure(
      Engine engine,
      Path store,
      Dataset data,
      List<Path> next,
      String title,
      @Nullable Path given,
      Budget budget)
      throws IOException {
    try (Database database = engine.open(store)) {
      var commits = new CommitTimer(database);
      var scatter = new Scatter(data.universities());
      Map<String, Figure> times = new LinkedHashMap<>();
      times.put(ONE, CommitTimer.measure(List.of(commits.of(scatter.batches(1))), budget).get(0));
      times.put(
          SCATTERED,
          CommitTimer.measure(List.of(commits.of(scatter.batches(1000))), budget).get(0));
      long before = commits.verify();
      double[] inserts = new double[next.size()];
      for (int i = 0; i < inserts.length; i++) {
        Path file = next.get(i);
        inserts[i] = Budget.time(() -> database.add(file));
      }
      times.put(
          UNIVERSITY,
          Figure.of(
              Unit.SECONDS,
              Arrays.copyOfRange(inserts, inserts.length - UNIVERSITIES, inserts.length)));
      if (given != null) {
        times.put(title, Budget.once(() -> database.add(given)));
      }
      return new Outcome(times, database.size() - before);
    }
  }
}
