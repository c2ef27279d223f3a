package io.cairn.app.commands;

import com.google.common.collect.Lists;
import io.cairn.Concept;
import io.cairn.Text;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.tree.TreeBuilder;
import io.cairn.app.tree.TreeBuilder.Direction;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that narrow a search by structure. */
final class ConceptOptions {
  @Option(names = "--type", paramLabel = "IRI", description = "Only members of this class.")
  private List<String> types = new ArrayList<>();

  @Option(
      names = "--subject-of",
      arity = "2",
      paramLabel = "RELATION WORDS",
      hideParamSyntax = true,
      description =
          "Only what points at something with these words. RELATION is an IRI, or words of its name. Either may be '' for any.")
  private List<String> outgoing = new ArrayList<>();

  @Option(
      names = "--object-of",
      arity = "2",
      paramLabel = "RELATION WORDS",
      hideParamSyntax = true,
      description = "Only what something with these words points at.")
  private List<String> incoming = new ArrayList<>();

  @Option(
      names = "--between",
      arity = "3",
      paramLabel = "IRI LOW HIGH",
      hideParamSyntax = true,
      description = "Only what has such a number or date as this property. '' leaves an end open.")
  private List<String> ranges = new ArrayList<>();

  @Option(names = "--iri-prefix", paramLabel = "IRI", description = "Only IRIs that start so.")
  private @Nullable String iriPrefix;

  @Option(
      names = "--graph",
      paramLabel = "IRI",
      description = "Only what matches in this graph alone.")
  private @Nullable String graph;

  /** Adds all options to a query, and returns it. */
  Concept narrow(TreeBuilder tree, TermSyntax terms) {
    types.forEach(type -> tree.and(Concept.type(terms.iri(type))));
    Lists.partition(outgoing, 2).forEach(link -> link(tree, Direction.OUTGOING, link, terms));
    Lists.partition(incoming, 2).forEach(link -> link(tree, Direction.INCOMING, link, terms));
    for (List<String> range : Lists.partition(ranges, 3)) {
      tree.and(
          Concept.between(
              terms.iri(range.get(0)),
              range.get(1).isEmpty() ? null : terms.term(range.get(1)),
              range.get(2).isEmpty() ? null : terms.term(range.get(2))));
    }
    if (iriPrefix != null) {
      tree.and(Concept.iriPrefix(terms.iri(iriPrefix).getURI()));
    }
    return (graph == null ? tree : tree.inGraph(terms.iri(graph))).build();
  }

  private static void link(
      TreeBuilder tree, Direction direction, List<String> link, TermSyntax terms) {
    String relation = link.get(0);
    Concept others =
        link.get(1).isEmpty() ? Concept.anything() : Concept.matching(Text.parse(link.get(1)));
    if (relation.isEmpty() || relation.contains(":")) {
      tree.linked(direction, relation.isEmpty() ? Node.ANY : terms.iri(relation), others);
    } else {
      tree.linked(direction, Text.parse(relation), others);
    }
  }
}
