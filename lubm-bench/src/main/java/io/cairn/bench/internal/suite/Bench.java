package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.AnswerKey;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Datasets;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.report.Report;
import io.cairn.bench.internal.run.Forks;
import io.cairn.bench.internal.run.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What the parts of a run share. */
record Bench(
    Settings settings,
    Workspace workspace,
    Forks forks,
    Datasets datasets,
    AnswerKey answers,
    Stores stores,
    Report report) {

  static Bench of(Settings settings, Workspace workspace, Forks forks, Report report) {
    return new Bench(
        settings,
        workspace,
        forks,
        new Datasets(workspace, forks),
        new AnswerKey(workspace, forks),
        new Stores(workspace, forks, report),
        report);
  }

  boolean wants(String part) {
    return settings.parts().contains(part);
  }

  /** Does work in this JVM, and tells the user of it. */
  void step(String what, Budget.Work work) throws IOException {
    forks.announce(
        what,
        () -> {
          work.run();
          return what;
        });
  }

  Budget budget() {
    return settings.budget();
  }

  /** Returns the LUBM data that the run is about. */
  Dataset lubm() throws IOException {
    Path given = settings.data();
    return given == null ? datasets.lubm(settings.universities()) : datasets.official(given);
  }

  /** Returns a subfolder of the DBpedia data, or null after saying in the report what is lost. */
  @Nullable Path dbpedia(String name) {
    Path root = settings.dbpedia();
    if (root == null || !Files.isDirectory(root.resolve(name))) {
      report.state(
          "DBpedia " + name, "skipped, as --dbpedia names no folder that has `" + name + "`");
      return null;
    }
    return root.resolve(name);
  }

  /** Scales a quantity that is stated for LUBM(50) to other data. */
  static int scaled(int atFifty, Dataset data) {
    return (int) Math.max(1, (long) atFifty * data.universities() / 50);
  }
}
