package io.cairn.app.commands;

import io.cairn.Concept;
import io.cairn.Search;
import io.cairn.Synonyms;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.tree.TextCondition;
import io.cairn.app.tree.TreeBuilder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that decide what a search finds, and in which order. */
final class SearchOptions {
  @Option(names = "--any", description = "Let one of the words be enough.")
  private boolean any;

  @Option(
      names = "--property",
      paramLabel = "IRI",
      description = "Look only in the values of this property.")
  private List<String> properties = new ArrayList<>();

  @Option(
      names = "--lang",
      paramLabel = "TAG",
      description = "Look only in text of this language, and show labels in it.")
  private @Nullable String language;

  @Option(
      names = "--within",
      paramLabel = "UNIT",
      description = "Match all words within one value, one property, or the iri.")
  private TextCondition.@Nullable Unit unit;

  @Option(
      names = "--synonyms",
      paramLabel = "FILE",
      description = "Synonyms, in Solr's format or WordNet's.")
  private @Nullable Path synonyms;

  @Mixin private ConceptOptions structure = new ConceptOptions();

  @Option(names = "--offset", paramLabel = "N", description = "Skip so many hits.")
  private int offset;

  @Option(names = "--prior", description = "Rank higher what many links point at.")
  private boolean prior;

  /** Returns what to look for, given the words or null. Files are read once, for all words. */
  Function<@Nullable String, Concept> concepts(TermSyntax terms) {
    List<Node> named = properties.stream().map(terms::iri).toList();
    Synonyms read = synonyms == null ? null : Synonyms.read(synonyms);
    return words -> {
      TreeBuilder tree = new TreeBuilder();
      if (words != null) {
        tree.and(
            new TextCondition(words, any, named, language, unit, read).inOwnTextOrLinkedNames());
      }
      return structure.narrow(tree, terms);
    };
  }

  /** Returns the request for the page that a command was asked for. */
  Search search(Concept concept, ExploringCommand command) {
    return Search.of(concept)
        .withOffset(command.atLeast(0, offset, "--offset"))
        .withLimit(command.limit())
        .withLinkPrior(prior);
  }

  @Nullable String language() {
    return language;
  }

  int offset() {
    return offset;
  }
}
