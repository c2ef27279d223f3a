package io.cairn.app.commands;

import io.cairn.Bound;
import io.cairn.Synonyms;
import io.cairn.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that walks the graph within bounds, and says when it has met one. */
abstract class WalkingCommand extends ExploringCommand {
  private static final int MAX_DEPTH = 64;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "The most links to follow in a row. Default: 3 from each keyword, 4 in a path.")
  private @Nullable Integer depth;

  @Option(
      names = "--work",
      paramLabel = "N",
      description = "The most statements to follow. Default: a million.")
  private @Nullable Integer work;

  @Option(
      names = "--synonyms",
      paramLabel = "FILE",
      description = "Synonyms, in Solr's format or WordNet's.")
  private @Nullable Path synonyms;

  final Optional<Integer> depth() {
    if (depth != null && (depth < 1 || depth > MAX_DEPTH)) {
      throw wrongCall("--depth must be from 1 to " + MAX_DEPTH);
    }
    return Optional.ofNullable(depth);
  }

  final Optional<Integer> work() {
    return Optional.ofNullable(work).map(most -> atLeast(1, most, "--work"));
  }

  final List<Text> keywords(List<String> typed) {
    Synonyms known = synonyms == null ? null : Synonyms.read(synonyms);
    return typed.stream()
        .map(Text::parse)
        .map(text -> known == null ? text : text.withSynonyms(known))
        .toList();
  }

  /** Warns of the bounds that were hit, and returns their names. */
  final List<String> report(Set<Bound> bounds) {
    List<String> names =
        bounds.stream().map(bound -> bound.name().toLowerCase(Locale.ROOT)).toList();
    names.forEach(
        name ->
            console()
                .warn(
                    "warning: the bound on %s was hit; a higher --%s may find more"
                        .formatted(name, name)));
    return names;
  }
}
