package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Turnover;
import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.CommitTimer;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import io.cairn.bench.internal.measure.Latency;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Folders;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Triple;

/** Is an index that many commits have changed as good as a fresh load of the same data? */
final class Aging {
  private static final String AGED = "After the commits";
  private static final String FRESH = "Fresh load";

  private record Outcome(Figure commit, List<Map<String, Figure>> times, long bytes)
      implements Serializable {}

  private Aging() {}

  static Work prepare(Bench bench) throws IOException {
    Dataset full = bench.lubm();
    Dataset data = bench.datasets().lubm(Bench.scaled(10, full));
    int commits = Math.min(1000, Bench.scaled(1000, full));
    String key = data.key() + "-turned-over";
    String title = data.title() + " with a quarter replaced";
    Path file =
        bench
            .workspace()
            .obtain(
                key + ".nt",
                draft ->
                    bench
                        .forks()
                        .run("Writing " + title, () -> Turnover.writeOutcome(data, draft)));
    var after = new Dataset(key, title, file, data.universities());
    List<Question> questions = bench.answers().lubm(after);
    return () -> {
      Path aged = bench.workspace().copy(bench.stores().reasoning(data));
      Path fresh = bench.stores().reasoning(after);
      Budget budget = bench.budget().times(0.5);
      Outcome outcome =
          bench
              .forks()
              .run(
                  "Cairn: " + commits + " commits, then queries",
                  () -> age(aged, fresh, new Turnover(data, commits), questions, budget));
      Table table =
          bench.report().table(title + " in " + Figure.count(commits) + " commits", "Query");
      summarise(bench.report(), table, outcome, Folders.bytes(fresh));
    };
  }

  /** The aged index stays open from its first commit to its last query. */
  private static Outcome age(
      Path agedFolder, Path freshFolder, Turnover turnover, List<Question> questions, Budget budget)
      throws IOException {
    try (Database aged = new CairnDatabase(agedFolder);
        Database fresh = new CairnDatabase(freshFolder)) {
      double[] commits = new double[turnover.commits()];
      for (int i = 0; i < commits.length; i++) {
        List<Triple> removed = turnover.removed(i);
        List<Triple> added = turnover.added(i);
        commits[i] = Budget.time(() -> aged.commit(removed, added));
      }
      CommitTimer.requireSize("the aged index", aged.size(), fresh.size());
      List<Map<String, Figure>> times = Latency.warm(List.of(aged, fresh), questions, budget);
      return new Outcome(Figure.of(Unit.SECONDS, commits), times, Folders.bytes(agedFolder));
    }
  }

  private static void summarise(Report report, Table table, Outcome outcome, long freshBytes) {
    Map<String, Figure> aged = outcome.times.get(0);
    Map<String, Figure> fresh = outcome.times.get(1);
    table.putColumn(AGED, aged);
    table.putColumn(FRESH, fresh);
    Figure agedMean = Figure.geometricMean(aged.values());
    Figure freshMean = Figure.geometricMean(fresh.values());
    table.put(QueryTables.MEAN, AGED, agedMean);
    table.put(QueryTables.MEAN, FRESH, freshMean);
    table.put("Size", AGED, Figure.bytes(outcome.bytes));
    table.put("Size", FRESH, Figure.bytes(freshBytes));
    table.putRatios(AGED, FRESH);
    table.note("A commit took " + outcome.commit + ".");
    report.atMost("Aged / fresh: queries, geometric mean", agedMean.over(freshMean), 1.2);
    report.atMost("Aged / fresh: the worst query", Figure.worstRatio(aged, fresh), 1.2);
    report.atMost("Aged / fresh: size", (double) outcome.bytes / freshBytes, 1.3);
  }
}
