package io.cairn.app.commands;

import com.google.gson.GsonBuilder;
import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.Statistics;
import io.cairn.app.output.FeedStatus;
import io.cairn.app.output.TextTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cairn stats}. */
@Command(name = "stats", description = "Show the counts of an index, and where its bytes go.")
final class StatsCommand extends IndexCommand {
  enum Format {
    TABLE,
    JSON;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  private Format format = Format.TABLE;

  @Override
  void run() {
    Map<String, Object> facts = new LinkedHashMap<>();
    try (Cairn cairn = openForReading();
        Snapshot snapshot = cairn.snapshot()) {
      Statistics statistics = cairn.statistics();
      facts.put("statements", statistics.statements());
      facts.put("individuals", statistics.individuals());
      facts.put("relations", statistics.relations());
      facts.put("concepts", statistics.concepts());
      facts.put("graphs", statistics.graphs());
      facts.put("ontology", snapshot.ontology().isPresent());
      facts.put("blocks", statistics.blocks());
      facts.put("blockSize", statistics.blockSize());
      facts.put("splits", statistics.splits());
      facts.put("hubPages", statistics.hubPages());
      facts.put("segments", statistics.segments());
      facts.put("format", statistics.format());
      facts.put("bytes", statistics.bytes());
      facts.put("bytesByPart", statistics.bytesByPart());
      // JSON keeps the names as they are; the table has them in words, like all others.
      facts.put(
          "sync",
          FeedStatus.of(cairn, format == Format.JSON ? name -> name : StatsCommand::inWords));
      facts.put("metadata", FeedStatus.otherMetadata(snapshot));
    }
    if (format == Format.JSON) {
      var json = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();
      console().println(json.toJson(facts));
    } else {
      var table = new TextTable(console(), List.of("name", "value"));
      facts.forEach((name, value) -> addRows(table, inWords(name), value));
      table.finish();
    }
  }

  private static String inWords(String camelCase) {
    return camelCase.replaceAll("(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
  }

  private static void addRows(TextTable table, String name, Object value) {
    if (!(value instanceof Map<?, ?> parts)) {
      String form = value instanceof Long || value instanceof Integer ? "%,d" : "%s";
      table.add(List.of(name, String.format(Locale.ROOT, form, value)));
    } else if (!parts.isEmpty()) {
      table.add(List.of(name, ""));
      String indent = " ".repeat(name.length() - name.stripLeading().length() + 2);
      parts.forEach((part, amount) -> addRows(table, indent + part, amount));
    }
  }
}
