package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Scatter;
import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Trial;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.CommitTimer;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;

/** Does a commit cost what it changes, however large the index or the individual is? */
final class CommitCosts {
  private static final String TIME = "Time";

  private CommitCosts() {}

  /** The same scattered statements, on the data and on a tenth of it. */
  static Work locality(Bench bench) throws IOException {
    Dataset large = bench.lubm();
    Dataset small = bench.datasets().lubm(Bench.scaled(5, large));
    return () -> {
      Path smallCopy = bench.workspace().copy(bench.stores().reasoning(small));
      Path largeCopy = bench.workspace().copy(bench.stores().reasoning(large));
      Budget budget = bench.budget();
      Task<List<Figure>> task =
          () -> {
            try (Database one = new CairnDatabase(smallCopy);
                Database other = new CairnDatabase(largeCopy)) {
              List<CommitTimer> both = List.of(new CommitTimer(one), new CommitTimer(other));
              List<Trial> trials =
                  both.stream()
                      .map(commits -> commits.of(new Scatter(small.universities()).batches(1000)))
                      .toList();
              List<Figure> times = CommitTimer.measure(trials, budget);
              both.forEach(CommitTimer::verify);
              return times;
            }
          };
      List<Figure> times = bench.forks().run("Cairn: the same commits on two sizes", task);
      Table table = bench.report().table("The same 1,000 scattered statements", "Data");
      table.put(small.title(), TIME, times.get(0));
      table.put(large.title(), TIME, times.get(1));
      String name = "The same 1,000 statements: " + large.title() + " / " + small.title();
      bench.report().atMost(name, times.get(1).over(times.get(0)), 2);
    };
  }

  /** One more edge on a hub, and one more literal on an individual that has very many. */
  static Work hubs(Bench bench) throws IOException {
    Dataset data = bench.lubm();
    int edges = Bench.scaled(1_000_000, data);
    int literals = Bench.scaled(100_000, data);
    return () -> {
      Path copy = bench.workspace().copy(bench.stores().reasoning(data));
      Budget budget = bench.budget();
      List<Figure> times =
          bench.forks().run("Cairn: hubs", () -> timeHubs(copy, data, edges, literals, budget));
      String hub = "An edge on a hub of " + Figure.count(edges);
      String wordy = "A literal beside " + Figure.count(literals);
      Table table =
          bench.report().table("Commits of one statement to " + data.title(), "Statement");
      table.put("An ordinary edge", TIME, times.get(0));
      table.put(hub, TIME, times.get(1));
      table.put("An ordinary literal", TIME, times.get(2));
      table.put(wordy, TIME, times.get(3));
      bench.report().atMost(hub + " / an ordinary one", times.get(1).over(times.get(0)), 2);
      bench.report().atMost(wordy + " / an ordinary one", times.get(3).over(times.get(2)), 2);
    };
  }

  private static List<Figure> timeHubs(
      Path store, Dataset data, int edges, int literals, Budget budget) throws IOException {
    Node hub = NodeFactory.createURI("http://example.org/hub");
    Node wordy = NodeFactory.createURI("http://example.org/wordy");
    Node takes = Scatter.ub("takesCourse");
    var scatter = new Scatter(data.universities());
    try (Database database = new CairnDatabase(store)) {
      database.commit(
          List.of(),
          Stream.concat(
                  IntStream.range(0, edges)
                      .mapToObj(i -> NodeFactory.createURI("http://example.org/spoke" + i))
                      .map(spoke -> Triple.create(spoke, takes, hub)),
                  Stream.generate(() -> scatter.literal(wordy)).limit(literals))
              .toList());
      var commits = new CommitTimer(database);
      List<Figure> times =
          CommitTimer.measure(
              List.of(
                  commits.of(() -> List.of(scatter.link())),
                  commits.of(() -> List.of(scatter.linkTo(hub))),
                  commits.of(() -> List.of(scatter.literal(scatter.student()))),
                  commits.of(() -> List.of(scatter.literal(wordy)))),
              budget.times(0.5));
      commits.verify();
      return times;
    }
  }
}
