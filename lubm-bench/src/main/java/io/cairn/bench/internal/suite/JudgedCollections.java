package io.cairn.bench.internal.suite;

import io.cairn.Cairn;
import io.cairn.Evaluation;
import io.cairn.Judgements;
import io.cairn.Measures;
import io.cairn.Search;
import io.cairn.Snapshot;
import io.cairn.bench.internal.data.Dataset;
import io.cairn.bench.internal.engines.Engine;
import io.cairn.bench.internal.engines.LuceneBaseline;
import io.cairn.bench.internal.measure.Budget.Work;
import io.cairn.bench.internal.measure.Figure;
import io.cairn.bench.internal.measure.Figure.Unit;
import io.cairn.bench.internal.oracle.RdfFiles;
import io.cairn.bench.internal.report.Table;
import io.cairn.bench.internal.run.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Cairn's default search beside plain BM25, on collections with relevance judgements. */
final class JudgedCollections {
  private static final String QUERIES = "queries.tsv";
  private static final String QRELS = "qrels.txt";
  private static final int DEPTH = 1000;
  private static final String NDCG = "nDCG@10";

  /** The one collection with links that can help, and so with a higher target. */
  private static final String FILMS = "films";

  private JudgedCollections() {}

  static Work prepare(Bench bench) throws IOException {
    Map<Path, Dataset> collections = new LinkedHashMap<>();
    for (Path folder : folders(bench.settings().judged())) {
      String name = folder.getFileName().toString();
      boolean hasData = Folders.files(folder).stream().anyMatch(JudgedCollections::isData);
      Path data = hasData ? folder : bench.dbpedia(name);
      if (data != null) {
        collections.put(folder, bench.datasets().merged(name, data));
      }
    }
    if (collections.isEmpty()) {
      bench
          .report()
          .state(
              "Judged collections",
              "skipped, as no folder in `%s` has %s, %s and data; see --judged"
                  .formatted(bench.settings().judged(), QUERIES, QRELS));
      return () -> {};
    }
    return () -> report(bench, collections);
  }

  private static boolean isData(Path file) {
    return RdfFiles.syntax(file) != null;
  }

  private static List<Path> folders(Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(root)) {
      return all.filter(f -> Files.exists(f.resolve(QUERIES)) && Files.exists(f.resolve(QRELS)))
          .sorted()
          .toList();
    }
  }

  private static void report(Bench bench, Map<Path, Dataset> collections) throws IOException {
    Table table = bench.report().table("Relevance", "Collection and engine");
    table.note("MAP and recall are those of the first " + DEPTH + " results.");
    List<Double> ratios = new ArrayList<>();
    for (Map.Entry<Path, Dataset> each : collections.entrySet()) {
      Path folder = each.getKey();
      Dataset data = each.getValue();
      String name = data.title();
      Path index = bench.stores().asserted(Engine.CAIRN, data);
      Path lucene = bench.stores().lucene(data);
      table.putRow(
          name + ": Cairn", bench.forks().run("Cairn: " + name, () -> cairn(index, folder)));
      table.putRow(
          name + ": Lucene", bench.forks().run("Lucene: " + name, () -> lucene(lucene, folder)));
      Figure ours = table.get(name + ": Cairn", NDCG);
      Figure theirs = table.get(name + ": Lucene", NDCG);
      if (ours != null && theirs != null && theirs.median() > 0) {
        ratios.add(ours.over(theirs));
        bench
            .report()
            .atLeast(
                NDCG + " on " + name + ": Cairn / Lucene",
                ours,
                theirs,
                name.equals(FILMS) ? 1.1 : 1);
      } else {
        table.note("Lucene finds nothing relevant in " + name + ", so it has no ratio.");
      }
    }
    ratios.stream()
        .mapToDouble(ratio -> ratio)
        .average()
        .ifPresent(mean -> bench.report().atLeast(NDCG + ": the mean of the ratios", mean, 1.05));
  }

  private static Map<String, Figure> cairn(Path index, Path collection) {
    try (Cairn cairn = Cairn.openReadOnly(index);
        Snapshot snapshot = cairn.snapshot()) {
      return figures(
          judgements(collection)
              .evaluate(text -> snapshot.search(Search.of(text).withLimit(DEPTH))));
    }
  }

  private static Map<String, Figure> lucene(Path index, Path collection) throws IOException {
    try (var lucene = new LuceneBaseline(index)) {
      return figures(
          judgements(collection).evaluateRankings(text -> lucene.search(text, DEPTH, false)));
    }
  }

  private static Judgements judgements(Path collection) {
    return Judgements.read(collection.resolve(QUERIES), collection.resolve(QRELS), Map.of());
  }

  private static Map<String, Figure> figures(Evaluation evaluation) {
    Measures mean = evaluation.mean();
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put("Queries", Figure.count(evaluation.byQuery().size()));
    figures.put(NDCG, Figure.of(Unit.RATIO, mean.ndcgAt10()));
    figures.put("MAP", Figure.of(Unit.RATIO, mean.averagePrecision()));
    figures.put("Recall", Figure.of(Unit.RATIO, mean.recall()));
    return figures;
  }
}
