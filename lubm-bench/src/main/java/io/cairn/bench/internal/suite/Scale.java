package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.data.Datasets;
import io.cairn.bench.internal.engines.CairnDatabase;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Latency;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Ten times the data: the cost of a load in any order, of a selective query, and of opening. */
final class Scale {
  private static final int FACTOR = 10;
  private static final String HEAP = "2g";

  private Scale() {}

  static Work prepare(Bench bench) throws IOException {
    int universities =
        bench.settings().data() == null
            ? bench.settings().universities()
            : bench.lubm().universities();
    Dataset base = bench.datasets().compressed(universities, false);
    Dataset large = bench.datasets().compressed(FACTOR * universities, false);
    Dataset shuffled = bench.datasets().compressed(FACTOR * universities, true);
    List<Question> questions =
        bench.answers().lubm(bench.datasets().lubm(1), LubmQueries.SELECTIVE);
    return () -> {
      // Cairn's scratch files and merges take less than half of the data's uncompressed size.
      bench.workspace().requireFree(large.universities() * Datasets.UNIVERSITY_BYTES / 2);
      List<Dataset> all = List.of(base, large, shuffled);
      List<Path> stores = new ArrayList<>();
      List<Figure> costs = new ArrayList<>();
      for (Dataset data : all) {
        Stores.Load load = bench.stores().measuredInHeap(data, HEAP);
        stores.add(load.folder());
        costs.add(load.time().per(load.statements()));
      }
      List<Map<String, Figure>> times = query(bench, stores, questions);
      Table queries = bench.report().table("Selective queries at scale", "Query");
      Table opening = bench.report().table("Opening at scale, and answering Q1", "Opening");
      for (int i = 0; i < all.size(); i++) {
        String title = all.get(i).title();
        queries.putColumn(title, times.get(i));
        opening.putColumn(
            title, LubmQueries.opening(bench, Engine.CAIRN, stores.get(i), questions.get(0)));
        if (i > 0) {
          String pair = title + " / " + base.title();
          bench.report().atMost("Load, a statement: " + pair, costs.get(i).over(costs.get(0)), 1.5);
          double worst = Figure.worstRatio(times.get(i), times.get(0));
          bench.report().atMost("The worst selective query: " + pair, worst, 1.5);
          queries.putRatios(title, base.title());
        }
      }
    };
  }

  private static List<Map<String, Figure>> query(
      Bench bench, List<Path> stores, List<Question> questions) throws IOException {
    Path ontology = bench.stores().ontology();
    Budget budget = bench.budget().times(0.5);
    Task<List<Map<String, Figure>>> task =
        () -> {
          List<Database> databases = new ArrayList<>();
          try {
            for (Path store : stores) {
              CairnDatabase.setOntology(store, ontology);
              databases.add(new CairnDatabase(store));
            }
            return Latency.warm(databases, questions, budget);
          } finally {
            databases.forEach(Database::close);
          }
        };
    return bench.forks().run("Cairn: selective queries at scale", HEAP, task);
  }
}
