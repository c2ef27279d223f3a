package io.cairn.app.commands;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.cairn.PathQuery;
import io.cairn.PathResults;
import io.cairn.Snapshot;
import io.cairn.app.output.Console;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.output.TextTable;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cairn paths}. */
@Command(
    name = "paths",
    description =
        "List paths from subjects to objects, and count them by their relations. With no option, all paths.")
final class PathsCommand extends WalkingCommand {
  @Option(names = "--to", paramLabel = "WORDS", description = "The paths that end at these words.")
  private @Nullable String keyword;

  @Option(
      names = "--through",
      paramLabel = "TERM",
      description = "The paths that have this IRI or literal.")
  private @Nullable String through;

  @Option(
      names = "--crossing",
      arity = "3..*",
      paramLabel = "TERM",
      description =
          "The paths that cross this one: a subject, then a relation and an object for each step.")
  private List<String> crossed = new ArrayList<>();

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  private Format format = Format.TABLE;

  @Override
  void run(Snapshot snapshot, TermSyntax terms) {
    PathQuery query = query(terms).withLimit(limit());
    query = depth().map(query::withDepth).orElse(query);
    PathResults found = snapshot.paths(work().map(query::withWork).orElse(query));
    List<String> bounds = report(found.boundsHit());
    if (format == Format.JSON) {
      printJson(
          ImmutableMap.of(
              "total", found.total(),
              "paths", found.paths().stream().map(ExploringCommand::rows).toList(),
              "templates",
                  found.templates().entrySet().stream()
                      .map(
                          one ->
                              ImmutableMap.of(
                                  "relations",
                                  one.getKey().stream().map(NodeFmtLib::strNT).toList(),
                                  "count",
                                  one.getValue()))
                      .toList(),
              "boundsHit", bounds));
      return;
    }
    for (List<Triple> path : found.paths()) {
      StringJoiner line = new StringJoiner("  ").add(terms.brief(path.get(0).getSubject()));
      path.forEach(
          step -> line.add(terms.brief(step.getPredicate())).add(terms.brief(step.getObject())));
      print(line.toString());
    }
    int shown = found.paths().size();
    print(
        (shown < found.total() ? shown + " of " : "") + Console.count(found.total(), "path") + ".");
    if (shown > 0) {
      print("");
      TextTable table = new TextTable(console(), List.of("count", "template"));
      found
          .templates()
          .forEach(
              (relations, count) ->
                  table.add(
                      List.of(
                          count.toString(),
                          String.join(" / ", Lists.transform(relations, terms::brief)))));
      table.finish();
    }
  }

  private PathQuery query(TermSyntax terms) {
    if ((keyword == null ? 0 : 1) + (through == null ? 0 : 1) + (crossed.isEmpty() ? 0 : 1) > 1) {
      throw wrongCall("give only one of --to, --through and --crossing");
    } else if (keyword != null) {
      return PathQuery.endingAt(keywords(List.of(keyword)).get(0));
    } else if (through != null) {
      return PathQuery.through(terms.term(through));
    } else if (crossed.isEmpty()) {
      return PathQuery.all();
    } else if (crossed.size() % 2 == 0) {
      throw wrongCall("--crossing ends with a relation that has no object");
    }
    List<Triple> path = new ArrayList<>();
    for (int i = 1; i < crossed.size(); i += 2) {
      path.add(
          Triple.create(
              terms.iri(crossed.get(i - 1)),
              terms.iri(crossed.get(i)),
              terms.term(crossed.get(i + 1))));
    }
    return PathQuery.crossing(path);
  }
}
