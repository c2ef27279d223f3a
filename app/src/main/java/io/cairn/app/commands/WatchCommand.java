package io.cairn.app.commands;

import com.google.common.collect.Lists;
import io.cairn.AnswerChange;
import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.StandingQuery;
import io.cairn.Watch;
import io.cairn.app.output.Console;
import io.cairn.app.output.JsonRowWriter;
import io.cairn.app.output.TextTable;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cairn watch}. */
@Command(
    name = "watch",
    description = {
      "Show the answer of a SELECT, and then the rows that each commit adds and removes.",
      "It only reads, so any other process may write. Ctrl-C stops it."
    })
final class WatchCommand extends QueryingCommand {
  /** How the changes are written. */
  enum Format {
    TABLE,
    JSON
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), or json for one line for each commit.")
  private Format format = Format.TABLE;

  @Option(names = "--union", description = "Make the default graph all graphs together.")
  private boolean union;

  @Option(
      names = "--since",
      paramLabel = "COMMIT",
      description = "Go on after this commit, in place of showing the first answer.")
  private @Nullable Long since;

  @Mixin private ViewOptions view = new ViewOptions();

  @Override
  void run() throws IOException {
    if (since != null && since < 0) {
      throw wrongCall("--since cannot be negative");
    }
    StandingQuery query = view.applyTo(StandingQuery.of(text())).withUnion(union);
    try (Cairn cairn = openForReading();
        Watch watch = parse(() -> cairn.watch(since == null ? query : query.since(since)))) {
      while (true) {
        AnswerChange change = watch.next();
        boolean isReset = since != null && change.kind() == AnswerChange.Kind.WHOLE;
        if (format == Format.JSON) {
          JsonRowWriter.write(change, watch.variables(), isReset, console().out());
          console().println("");
        } else {
          writeTable(change, watch.variables(), cairn);
        }
        console().out().flush();
      }
    }
  }

  private void writeTable(AnswerChange change, List<String> names, Cairn cairn) {
    console()
        .println(
            switch (change.kind()) {
              case WHOLE ->
                  "At commit %d the answer has %s"
                      .formatted(change.commit(), Console.count(change.added().size(), "row"));
              case SINGLE -> "Commit " + change.commit();
              case MERGED -> "Commits up to " + change.commit();
            });
    Function<Node, String> spelling;
    try (Snapshot snapshot = cairn.snapshot()) {
      spelling = TextTable.spelling(snapshot.prefixes());
    }
    TextTable table = new TextTable(console(), Lists.asList("", names.toArray(String[]::new)));
    change.removed().forEach(row -> table.add(cells("-", row, names, spelling)));
    change.added().forEach(row -> table.add(cells("+", row, names, spelling)));
    table.finish();
    console().println("");
  }

  private static List<String> cells(
      String sign, Binding row, List<String> names, Function<Node, String> spelling) {
    return Stream.concat(
            Stream.of(sign),
            names.stream().map(name -> row.contains(name) ? spelling.apply(row.get(name)) : ""))
        .toList();
  }
}
