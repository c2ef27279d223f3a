package io.cairn.app.commands;

import com.google.common.collect.ImmutableMap;
import io.cairn.Concept;
import io.cairn.Snapshot;
import io.cairn.Suggestion;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.output.TextTable;
import io.cairn.app.tree.TreeBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cairn suggest}. */
@Command(
    name = "suggest",
    description =
        "Complete the start of a name to individuals, classes and relations that fit a search.")
final class SuggestCommand extends ExploringCommand {
  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "START",
      description = "What has been typed.")
  private List<String> typed = new ArrayList<>();

  @Option(names = "--matching", paramLabel = "WORDS", description = "Only what has these words.")
  private @Nullable String words;

  @Mixin private ConceptOptions structure = new ConceptOptions();

  @Option(names = "--lang", paramLabel = "TAG", description = "Show labels in this language.")
  private String language = "en";

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  private Format format = Format.TABLE;

  @Override
  void run(Snapshot snapshot, TermSyntax terms) {
    TreeBuilder tree = new TreeBuilder();
    Concept context = structure.narrow(words == null ? tree : tree.matching(words), terms);
    List<Suggestion> all =
        snapshot.withLanguage(language).suggest(String.join(" ", typed), context, limit());
    if (format == Format.JSON) {
      printJson(Map.of("suggestions", all.stream().map(SuggestCommand::json).toList()));
      return;
    }
    TextTable table = new TextTable(console(), List.of("label", "kind", "count", "term"));
    for (Suggestion one : all) {
      table.add(
          List.of(one.label(), kind(one), Long.toString(one.count()), terms.brief(one.term())));
    }
    table.finish();
  }

  private static Map<String, Object> json(Suggestion one) {
    return ImmutableMap.of(
        "iri",
        identifier(one.term()),
        "label",
        one.label(),
        "kind",
        kind(one),
        "count",
        one.count());
  }

  private static String kind(Suggestion suggestion) {
    return suggestion.kind().name().toLowerCase(Locale.ROOT);
  }
}
