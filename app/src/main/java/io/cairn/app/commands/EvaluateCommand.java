package io.cairn.app.commands;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.cairn.Evaluation;
import io.cairn.Judgements;
import io.cairn.Measures;
import io.cairn.Snapshot;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.output.TextTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cairn evaluate}. */
@Command(
    name = "evaluate",
    description = {
      "Score a search against relevance judgements, as trec_eval does.",
      "A ranking is the hits and then the close results, as far as --limit."
    })
final class EvaluateCommand extends ExploringCommand {
  private static final int TREC_DEPTH = 1000;

  @Option(
      names = "--queries",
      required = true,
      paramLabel = "FILE",
      description = "One query a line: an id, a tab and the words.")
  private @Nullable Path queries;

  @Option(
      names = "--qrels",
      required = true,
      paramLabel = "FILE",
      description = "One judgement a line: the id of a query, 0, an IRI and a grade.")
  private @Nullable Path qrels;

  @Mixin private SearchOptions options = new SearchOptions();

  @Option(names = "--run", paramLabel = "FILE", description = "Write the rankings as a TREC run.")
  private @Nullable Path runFile;

  @Option(names = "--per-query", description = "Also show the measures of each query.")
  private boolean perQuery;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  private Format format = Format.TABLE;

  EvaluateCommand() {
    super(TREC_DEPTH);
  }

  @Override
  void run(Snapshot snapshot, TermSyntax terms) {
    atLeast(1, limit(), "--limit");
    Judgements judgements =
        Judgements.read(requireNonNull(queries), requireNonNull(qrels), snapshot.prefixes());
    warnOfLeftOut(judgements.unjudged(), "have no judgements");
    warnOfLeftOut(judgements.unasked(), "are judged, but are not in " + queries);
    Set<Node> documents = judgements.documents();
    if (documents.stream().noneMatch(document -> has(snapshot, document))) {
      console()
          .warn(
              "No judged document is in the index. The first is %s, and each must be an IRI or have a prefix of the index."
                  .formatted(identifier(documents.iterator().next())));
    }
    var concepts = options.concepts(terms);
    Evaluation evaluation =
        judgements.evaluate(text -> snapshot.search(options.search(concepts.apply(text), this)));
    if (runFile != null) {
      write(evaluation, runFile);
    }
    if (format == Format.JSON) {
      printJson(json(evaluation));
    } else {
      printTable(evaluation);
    }
  }

  private static boolean has(Snapshot snapshot, Node document) {
    return snapshot.count(Node.ANY, document, Node.ANY, Node.ANY) > 0
        || snapshot.count(Node.ANY, Node.ANY, Node.ANY, document) > 0;
  }

  private void warnOfLeftOut(Set<String> ids, String reason) {
    if (!ids.isEmpty()) {
      console()
          .warn(
              "Queries that %s are not measured: '%s'%s."
                  .formatted(
                      reason,
                      ids.iterator().next(),
                      ids.size() > 1 ? " and " + (ids.size() - 1) + " more" : ""));
    }
  }

  private void write(Evaluation evaluation, Path file) {
    try {
      for (Path input : List.of(requireNonNull(queries), requireNonNull(qrels))) {
        if (Files.exists(file) && Files.isSameFile(file, input)) {
          throw wrongCall("--run would overwrite " + input);
        }
      }
      try (Writer out = Files.newBufferedWriter(file)) {
        evaluation.writeRun(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Map<String, Object> json(Evaluation evaluation) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("queries", evaluation.byQuery().size());
    fields.put("depth", limit());
    fields.putAll(named(evaluation.mean()));
    if (perQuery) {
      fields.put("perQuery", Maps.transformValues(evaluation.byQuery(), EvaluateCommand::named));
    }
    return fields;
  }

  private static Map<String, Double> named(Measures measures) {
    Map<String, Double> named = new LinkedHashMap<>();
    named.put("ndcg@10", measures.ndcgAt10());
    named.put("map", measures.averagePrecision());
    named.put("recall", measures.recall());
    named.put("p@10", measures.precisionAt10());
    named.put("mrr", measures.reciprocalRank());
    return named;
  }

  private void printTable(Evaluation evaluation) {
    var table =
        new TextTable(
            console(), List.of("query", "nDCG@10", "MAP", "recall@" + limit(), "P@10", "MRR"));
    if (perQuery) {
      evaluation.byQuery().forEach((id, measures) -> table.add(row(id, measures)));
    }
    table.add(row("mean of " + evaluation.byQuery().size(), evaluation.mean()));
    table.finish();
  }

  private static List<String> row(String name, Measures measures) {
    List<String> cells = new ArrayList<>(List.of(name));
    named(measures).values().forEach(value -> cells.add(String.format(Locale.ROOT, "%.4f", value)));
    return cells;
  }
}
