package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.ReleaseDifference;
import io.cairn.bench.internal.data.Scatter;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Figure 4 of the paper: the time of an update against the block size, and what else it moves. */
final class BlockSizes {
  private static final String ONE = "One statement";
  private static final String SCATTERED = "1,000 scattered statements";
  private static final String UNIVERSITY = "The next university";
  private static final String RELEASE = "Update to the next release";
  private static final String QUERY = "Types and labels";
  private static final String TYPES_AND_LABELS =
      "SELECT * { ?thing a ?type ; <http://www.w3.org/2000/01/rdf-schema#label> ?label }";

  /** Measures a new index with one block size, and returns the figures by column. */
  private interface Experiment {
    Map<String, Figure> run(Path folder, int blockSize) throws IOException;
  }

  private BlockSizes() {}

  static Work prepare(Bench bench) throws IOException {
    Dataset data = bench.datasets().lubm(Bench.scaled(10, bench.lubm()));
    Path next = bench.datasets().universities(data.universities(), data.universities() + 1);
    List<Question> questions = bench.answers().lubm(data);
    Path releases = bench.dbpedia("releases");
    List<Integer> sizes = bench.settings().blockSizes();
    return () -> {
      Budget budget = bench.budget();
      Path ontology = bench.stores().ontology();
      publish(
          bench,
          "lubm",
          data.title(),
          List.of(ONE, SCATTERED, UNIVERSITY),
          () ->
              sweep(
                  sizes,
                  (folder, size) -> {
                    Map<String, Figure> figures = load(data.file(), folder, size);
                    CairnDatabase.setOntology(folder, ontology);
                    figures.putAll(onLubm(folder, data, questions, next, budget));
                    return figures;
                  }));
      if (releases != null) {
        publish(
            bench,
            "dbpedia",
            "the DBpedia releases",
            List.of(RELEASE, QUERY),
            () -> {
              ReleaseDifference change = ReleaseDifference.read(releases);
              return sweep(sizes, (folder, size) -> onReleases(folder, size, change, budget));
            });
      }
    };
  }

  private static void publish(
      Bench bench,
      String name,
      String title,
      List<String> plotted,
      Task<Map<Integer, Map<String, Figure>>> task)
      throws IOException {
    Table table = bench.report().table("Block sizes on " + title, "Block size");
    bench
        .forks()
        .run("Cairn: block sizes on " + title, task)
        .forEach((size, row) -> row.forEach((column, f) -> table.put("" + size, column, f)));
    bench.report().plot("blocks-" + name, table, Shape.STEPS, plotted);
  }

  /** One JVM runs all sizes, and the first twice: once only to warm up. */
  private static Map<Integer, Map<String, Figure>> sweep(List<Integer> sizes, Experiment experiment)
      throws IOException {
    Map<Integer, Map<String, Figure>> rows = new LinkedHashMap<>();
    for (int size : Stream.concat(Stream.of(sizes.get(0)), sizes.stream()).toList()) {
      Path folder = Files.createTempDirectory("blocks");
      rows.put(size, experiment.run(folder, size));
      Folders.delete(folder);
    }
    return rows;
  }

  private static Map<String, Figure> load(Path source, Path folder, int size) throws IOException {
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put("Load", Budget.once(() -> CairnDatabase.load(source, folder, size)));
    figures.put("Size", Figure.bytes(Folders.bytes(folder)));
    return figures;
  }

  private static Map<String, Figure> onLubm(
      Path folder, Dataset data, List<Question> questions, Path next, Budget budget)
      throws IOException {
    Map<String, Figure> figures = new LinkedHashMap<>();
    try (Database database = new CairnDatabase(folder)) {
      Map<String, Figure> queries = Latency.warm(database, questions, budget.times(0.1));
      figures.put("14 queries, geometric mean", Figure.geometricMean(queries.values()));
      var commits = new CommitTimer(database);
      var scatter = new Scatter(data.universities());
      figures.put(
          ONE,
          CommitTimer.measure(List.of(commits.of(scatter.batches(1))), budget.times(0.25)).get(0));
      figures.put(
          SCATTERED,
          CommitTimer.measure(List.of(commits.of(scatter.batches(1000))), budget.times(0.5))
              .get(0));
      commits.verify();
      figures.put(UNIVERSITY, Budget.once(() -> database.add(next)));
    }
    return figures;
  }

  private static Map<String, Figure> onReleases(
      Path folder, int size, ReleaseDifference change, Budget budget) throws IOException {
    Map<String, Figure> figures = load(change.older(), folder, size);

    long statements;
    try (Database database = new CairnDatabase(folder)) {
      statements = database.size() - change.removed().size() + change.added().size();
      var question =
          new Question(QUERY, TYPES_AND_LABELS, Question.answer(database, TYPES_AND_LABELS));
      figures.putAll(Latency.warm(database, List.of(question), budget.times(0.25)));
    }
    // Undoing the update would leave its splits behind, so each sample starts from a copy.
    figures.put(
        RELEASE,
        budget.sample(
            () -> {
              Path copy = Files.createTempDirectory("copy");
              Folders.copy(folder, copy);
              try (Database database = new CairnDatabase(copy)) {
                double time = Budget.time(() -> database.commit(change.removed(), change.added()));
                CommitTimer.requireSize("the updated index", database.size(), statements);
                return time;
              } finally {
                Folders.delete(copy);
              }
            }));
    return figures;
  }
}
