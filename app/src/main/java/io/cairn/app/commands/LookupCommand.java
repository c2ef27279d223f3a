package io.cairn.app.commands;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.app.output.TermSyntax;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code cairn lookup}. */
@Command(
    name = "lookup",
    description = "List or count the asserted statements that fit a pattern, as N-Quads.")
final class LookupCommand extends IndexCommand {
  @Option(names = "--subject", paramLabel = "IRI", description = "Only with this subject.")
  private @Nullable String subject;

  @Option(names = "--predicate", paramLabel = "IRI", description = "Only with this predicate.")
  private @Nullable String predicate;

  @Option(
      names = "--object",
      paramLabel = "TERM",
      description = "Only with this IRI, or this literal as in Turtle.")
  private @Nullable String object;

  @Option(
      names = "--graph",
      paramLabel = "IRI",
      description = "Only in this graph, or with 'default' in the default graph.")
  private @Nullable String graph;

  @Option(names = "--count", description = "Print only how many there are.")
  private boolean count;

  @Override
  void run() {
    try (Cairn cairn = openForReading();
        Snapshot snapshot = cairn.snapshot()) {
      TermSyntax terms = new TermSyntax(snapshot.prefixes(), this::wrongCall);
      Node g =
          graph == null
              ? Node.ANY
              : graph.equals("default") ? Quad.defaultGraphIRI : terms.iri(graph);
      Node s = subject == null ? Node.ANY : terms.iri(subject);
      Node p = predicate == null ? Node.ANY : terms.iri(predicate);
      Node o = object == null ? Node.ANY : terms.term(object);
      if (count) {
        console().println(Long.toString(snapshot.count(g, s, p, o)));
        return;
      }
      try (Stream<Quad> statements = snapshot.statements(g, s, p, o)) {
        statements.map(NodeFmtLib::strNQ).forEach(console()::println);
      }
    }
  }
}
