package io.cairn.bench.internal.suite;

import io.cairn.Watch;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Scatter;
import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.CommitRun;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Folders;
import io.cairn.bench.internal.workload.Lubm;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What data that keeps changing costs: sustained commits, many writers, and standing queries. */
final class LiveData {
  private static final String ONE = "One statement";
  private static final String SCATTERED = "1,000 scattered statements";
  private static final String TIME = "Time";
  private static final int WRITERS = 32;
  private static final int QUERIES = 1000;

  /** A run takes so many times the budget, which in Cairn spans several checkpoints. */
  private static final int RUN = 20;

  private static final int PASS = 5;
  private static final int ROUNDS = 4;

  private record Outcome(Map<String, Figure> times, Map<String, Figure> rates)
      implements Serializable {}

  private LiveData() {}

  static Work sustained(Bench bench) throws IOException {
    Dataset data = bench.lubm();
    for (Engine engine : bench.settings().engines()) {
      if (engine != Engine.CAIRN) {
        bench.stores().asserted(engine, data);
      }
    }
    return () -> {
      Table times =
          bench
              .report()
              .table(
                  "A commit to "
                      + data.title()
                      + " and the first read after it, in a sustained run",
                  "Commit");
      Table rates = bench.report().table("Commits of one statement to " + data.title(), "Writers");
      Budget budget = bench.budget();
      for (Engine engine : bench.settings().engines()) {
        Path copy =
            bench
                .workspace()
                .copy(
                    engine == Engine.CAIRN
                        ? bench.stores().reasoning(data)
                        : bench.stores().asserted(engine, data));
        Outcome outcome =
            bench
                .forks()
                .run(
                    engine.title() + ": sustained commits",
                    () -> measure(engine, copy, data, budget));
        Folders.delete(copy);
        times.putColumn(engine.title(), outcome.times);
        rates.putColumn(engine.title(), outcome.rates);
      }
      times.note("These are means, and include closing the store.");
      QueryTables.compare(times);
      QueryTables.target(bench.report(), times, ONE, Engine.RDF4J, 1);
      QueryTables.target(bench.report(), times, ONE, Engine.JENA, 5);
      QueryTables.target(bench.report(), times, SCATTERED, Engine.JENA, 8);
    };
  }

  private static Outcome measure(Engine engine, Path store, Dataset data, Budget budget)
      throws IOException {
    var scatter = new Scatter(data.universities());
    Outcome outcome = new Outcome(new LinkedHashMap<>(), new LinkedHashMap<>());
    for (int size : new int[] {1, 1000}) {
      var run = new CommitRun(engine.open(store), scatter.batches(size));
      budget.times(PASS).warmUp(() -> run.repeat(budget.times(PASS)));
      if (size == 1) {
        outcome.rates.put("1 thread", run.rate(1, budget.times(PASS)));
        outcome.rates.put(WRITERS + " threads", run.rate(WRITERS, budget.times(PASS)));
      }
      outcome.times.put(size == 1 ? ONE : SCATTERED, run.meanUntilClosed(budget.times(RUN)));
    }
    return outcome;
  }

  /** The same commits with and without queries that they do not touch, in turn. */
  static Work standing(Bench bench) throws IOException {
    Dataset data = bench.lubm();
    return () -> {
      Path copy = bench.workspace().copy(bench.stores().reasoning(data));
      Budget budget = bench.budget();
      List<Figure> times =
          bench.forks().run("Cairn: standing queries", () -> timeStanding(copy, data, budget));
      Folders.delete(copy);
      String watched = "With " + Figure.count(QUERIES) + " standing queries";
      Table table = bench.report().table("A commit of one statement to " + data.title(), "Index");
      table.put("Unwatched", TIME, times.get(0));
      table.put(watched, TIME, times.get(1));
      bench.report().atMost(watched + " / unwatched", times.get(1).over(times.get(0)), 1.5);
    };
  }

  private static List<Figure> timeStanding(Path store, Dataset data, Budget budget)
      throws IOException {
    try (var database = new CairnDatabase(store)) {
      var run = new CommitRun(database, new Scatter(data.universities()).batches(1));
      Budget pass = budget.times(2);
      Budget.Trial alone = () -> 1 / run.rate(1, pass).median();
      Budget.Trial watched =
          () -> {
            List<Watch> watches =
                IntStream.range(0, QUERIES)
                    .mapToObj(i -> database.watch(standingQuery(i, data)))
                    .toList();
            double seconds = alone.run();
            watches.forEach(Watch::close);
            return seconds;
          };
      budget.times(PASS).warmUp(() -> alone.run());
      budget.times(PASS).warmUp(() -> watched.run());
      return pass.times(ROUNDS).sampleInTurn(List.of(alone, watched));
    }
  }

  /**
   * Returns one of four kinds of query. They read the very relations that the commits change,
   * directly or through the ontology, but no commit changes their answers.
   */
  private static String standingQuery(int number, Dataset data) {
    String department =
        "http://www.Department%d.University%d.edu"
            .formatted(number / 4 % 15, number / 60 % data.universities());
    String pattern =
        switch (number % 4) {
          case 0 -> "?x a ub:Student ; ub:takesCourse <%s/GraduateCourse0>".formatted(department);
          case 1 -> "?x a ub:Professor ; ub:worksFor <%s> ; ub:name ?name".formatted(department);
          case 2 -> "?x a ub:Publication ; cairn:matches 'keyword%d'".formatted(number);
          default -> "<%s/FullProfessor0> ub:emailAddress ?address".formatted(department);
        };
    return "PREFIX ub: <%s> SELECT * { %s }".formatted(Lubm.NS, pattern);
  }
}
