package io.cairn.bench.internal.suite;

import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Question;
import io.cairn.bench.internal.workload.QueryFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A load and joins on DBpedia's links, whose names and shapes are not those of LUBM. */
final class Links {
  private Links() {}

  static Work prepare(Bench bench) throws IOException {
    Path folder = bench.dbpedia("links");
    if (folder == null) {
      return () -> {};
    }
    Dataset data = bench.datasets().merged("DBpedia links", folder);
    List<Question> questions = bench.answers().questions(data, QueryFile.first("links.rq"));
    return () -> {
      var tables = new QueryTables(bench, "Joins on " + data.title());
      for (Map.Entry<Engine, Stores.Load> load : LubmLoad.measure(bench, data).entrySet()) {
        tables.measure(load.getKey(), data, load.getValue().folder(), questions, questions);
      }
      tables.finish("links");
    };
  }
}
