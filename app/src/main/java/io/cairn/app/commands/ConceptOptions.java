package io.cairn.app.commands;

import com.google.common.collect.Lists;
import io.cairn.Concept;
import io.cairn.Text;
import io.cairn.app.output.TermSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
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

  /** Returns those that meet all options, and a condition on their text if there is one. */
  Concept narrow(@Nullable Concept text, TermSyntax terms) {
    List<Concept> parts = new ArrayList<>(Stream.ofNullable(text).toList());
    types.forEach(type -> parts.add(Concept.type(terms.iri(type))));
    Lists.partition(outgoing, 2).forEach(link -> parts.add(linked(link, false, terms)));
    Lists.partition(incoming, 2).forEach(link -> parts.add(linked(link, true, terms)));
    for (List<String> range : Lists.partition(ranges, 3)) {
      parts.add(
          Concept.between(
              terms.iri(range.get(0)),
              range.get(1).isEmpty() ? null : terms.term(range.get(1)),
              range.get(2).isEmpty() ? null : terms.term(range.get(2))));
    }
    if (iriPrefix != null) {
      parts.add(Concept.iriPrefix(terms.iri(iriPrefix).getURI()));
    }
    Concept all = parts.stream().reduce(Concept::and).orElse(Concept.anything());
    return graph == null ? all : all.inGraph(terms.iri(graph));
  }

  private static Concept linked(List<String> link, boolean inverted, TermSyntax terms) {
    String relation = link.get(0);
    Concept other =
        link.get(1).isEmpty() ? Concept.anything() : Concept.matching(Text.parse(link.get(1)));
    if (relation.isEmpty() || relation.contains(":")) {
      Node term = relation.isEmpty() ? Node.ANY : terms.iri(relation);
      return inverted ? Concept.objectOf(term, other) : Concept.subjectOf(term, other);
    }
    Text name = Text.parse(relation);
    return inverted ? Concept.objectOf(name, other) : Concept.subjectOf(name, other);
  }
}
