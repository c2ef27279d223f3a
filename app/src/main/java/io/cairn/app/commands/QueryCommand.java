package io.cairn.app.commands;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Snapshot;
import io.cairn.app.output.Console;
import io.cairn.app.output.QueryHints;
import io.cairn.app.output.ResultFormat;
import io.cairn.app.output.UnknownNames;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.exec.QueryExec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cairn query}. */
@Command(
    name = "query",
    description = {
      "Run a SPARQL query.",
      "The pattern ?x cairn:matches \"words\" finds what has all of the words in its text. The"
          + " usual prefixes, and those of the loaded files, need no declaration."
    })
class QueryCommand extends QueryingCommand {

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = {
        "For SELECT and ASK: table (the default), csv, tsv, json or xml.",
        "For CONSTRUCT and DESCRIBE: ttl (the default) or nt."
      })
  private @Nullable ResultFormat format;

  @Option(names = "--union", description = "Make the default graph all graphs together.")
  private boolean union;

  @Option(
      names = "--explain",
      description = "Show the plan, with estimated and actual sizes, in place of the result.")
  private boolean explain;

  @Mixin private ViewOptions view = new ViewOptions();

  @Override
  void run() throws IOException {
    open(text(), view, union);
  }

  /** Opens the index, and has it {@link #answer}. */
  void open(String text, ViewOptions options, boolean allGraphs) throws IOException {
    try (Cairn cairn = openForReading();
        Snapshot snapshot = options.applyTo(cairn.snapshot()).withUnion(allGraphs)) {
      answer(
          () -> snapshot.query(text), () -> snapshot.explain(text), snapshot.prefixes(), snapshot);
    }
  }

  /** Writes the result or the plan of a query. A cluster has no snapshot. */
  final void answer(
      Supplier<QueryExec> query,
      Supplier<String> plan,
      Map<String, String> prefixes,
      @Nullable Snapshot snapshot)
      throws IOException {
    try (QueryExec execution = parse(query)) {
      ResultFormat chosen = formatFor(execution.getQuery());
      QueryHints hints =
          snapshot == null
              ? null
              : new QueryHints(execution.getQuery(), snapshot, union, "--union");
      List<String> warnings =
          hints == null ? UnknownNames.in(execution.getQuery()) : hints.beforehand();
      warnings.forEach(warning -> console().warn("warning: " + warning));
      if (explain) {
        plan.get().lines().map(Console::printable).forEach(console()::println);
      } else if (!chosen.write(execution, snapshot, prefixes, console())
          && hints != null
          && warnings.isEmpty()) {
        hints.forEmptyAnswer().forEach(hint -> console().warn("hint: " + hint));
      }
    }
  }

  private ResultFormat formatFor(Query query) {
    if (query.isJsonType()) {
      throw new CairnException(Kind.QUERY, "bad query: use SELECT, ASK, CONSTRUCT or DESCRIBE");
    }
    if (format == null) {
      return ResultFormat.defaultFor(query);
    }
    if (!format.fits(query)) {
      String fitting =
          Arrays.stream(ResultFormat.values())
              .filter(other -> other.fits(query))
              .map(ResultFormat::toString)
              .collect(Collectors.joining(", "));
      throw wrongCall(
          "--format %s does not fit %s; use one of %s"
              .formatted(format, query.queryType(), fitting));
    }
    return format;
  }
}
