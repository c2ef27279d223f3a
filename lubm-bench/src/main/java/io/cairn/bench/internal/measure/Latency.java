package io.cairn.bench.internal.measure;

import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.measure.Budget.Trial;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Figure.Unit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.apache.jena.graph.Triple;

/** Times queries one at a time. Figures come back by the name of their query. */
public final class Latency {
  private Latency() {}

  public static Map<String, Figure> warm(Database database, List<Question> questions, Budget budget)
      throws IOException {
    return warm(List.of(database), questions, budget).get(0);
  }

  /**
   * Verifies and times queries on stores that take turns. All queries are warmed up before any is
   * timed, so that the first gains as much from the JIT as the last.
   */
  public static List<Map<String, Figure>> warm(
      List<Database> databases, List<Question> questions, Budget budget) throws IOException {
    List<Question> quick = new ArrayList<>();
    for (Question question : questions) {
      if (Budget.time(() -> databases.forEach(question::verify)) < 2 * budget.seconds()) {
        quick.add(question);
      }
    }
    Budget each = budget.times(0.5);
    each.times((double) quick.size() * databases.size())
        .warmUp(
            () -> {
              for (Question question : quick) {
                for (Database database : databases) {
                  each.spend(() -> question.time(database));
                }
              }
            });
    List<Map<String, Figure>> figures = new ArrayList<>();
    databases.forEach(database -> figures.add(new LinkedHashMap<>()));
    for (Question question : questions) {
      List<Figure> times =
          budget.sampleInTurn(
              databases.stream().<Trial>map(database -> () -> question.time(database)).toList());
      for (int i = 0; i < times.size(); i++) {
        figures.get(i).put(question.name(), times.get(i));
      }
    }
    return figures;
  }

  /**
   * Times the first run of each query after statements have come in one commit and gone in the
   * next, which leaves the answers as they were.
   */
  public static Map<String, Figure> afterCommit(
      Database database, List<Question> questions, Supplier<List<Triple>> changes, Budget budget)
      throws IOException {
    Work commit =
        () -> {
          List<Triple> change = changes.get();
          database.commit(List.of(), change);
          database.commit(change, List.of());
        };
    // Reading a commit for the first time runs code of its own.
    List<Question> quick = new ArrayList<>();
    for (Question question : questions) {
      if (question.time(database) < budget.seconds() / 10) {
        quick.add(question);
      }
    }
    budget
        .times(8)
        .warmUp(
            () ->
                budget
                    .times(8)
                    .spend(
                        () -> {
                          for (Question question : quick) {
                            commit.run();
                            question.time(database);
                          }
                        }));
    Map<String, Figure> figures = new LinkedHashMap<>();
    for (Question question : questions) {
      DoubleStream.Builder samples = DoubleStream.builder();
      budget.spend(
          () -> {
            commit.run();
            samples.add(question.time(database));
          });
      figures.put(question.name(), Figure.of(Unit.SECONDS, samples.build().toArray()));
    }
    return figures;
  }
}
