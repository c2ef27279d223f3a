package io.cairn.app.commands;

import com.google.common.collect.ImmutableMap;
import io.cairn.ConnectionQuery;
import io.cairn.Connections;
import io.cairn.Snapshot;
import io.cairn.Text;
import io.cairn.app.output.Console;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.output.TextTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cairn connect}. */
@Command(name = "connect", description = "Find the best small subgraphs that link some keywords.")
final class ConnectCommand extends WalkingCommand {
  enum Output {
    TABLE,
    JSON,
    DOT
  }

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "WORD",
      description =
          "A word of a value, an IRI, a class or a relation. Quote words that go together.")
  private List<String> words = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json or dot.")
  private Output format = Output.TABLE;

  @Override
  void run(Snapshot snapshot, TermSyntax terms) {
    List<Text> keywords = keywords(words);
    ConnectionQuery query = ConnectionQuery.of(keywords).withLimit(limit());
    query = depth().map(query::withDepth).orElse(query);
    Connections found = snapshot.connect(work().map(query::withWork).orElse(query));
    for (Text keyword : found.unmatched()) {
      console().warn("warning: nothing matches '" + words.get(keywords.indexOf(keyword)) + "'");
    }
    List<String> bounds = report(found.boundsHit());
    switch (format) {
      case TABLE -> printTable(found.answers(), terms);
      case DOT -> printDot(found.answers(), snapshot);
      case JSON ->
          printJson(
              ImmutableMap.of(
                  "answers",
                  found.answers().stream()
                      .map(
                          answer ->
                              ImmutableMap.of(
                                  "score", answer.score(), "triples", rows(answer.triples())))
                      .toList(),
                  "boundsHit",
                  bounds));
    }
  }

  private void printTable(List<Connections.Answer> answers, TermSyntax terms) {
    if (answers.isEmpty()) {
      print("No connection.");
      return;
    }
    TextTable table =
        new TextTable(console(), List.of("answer", "score", "subject", "relation", "object"));
    for (int i = 0; i < answers.size(); i++) {
      String rank = Integer.toString(i + 1);
      String score = String.format(Locale.ROOT, "%.3f", answers.get(i).score());
      for (Triple t : answers.get(i).triples()) {
        table.add(
            List.of(
                rank,
                score,
                terms.brief(t.getSubject()),
                terms.brief(t.getPredicate()),
                terms.brief(t.getObject())));
        rank = "";
        score = "";
      }
    }
    table.finish();
  }

  /** Draws all answers as one graph, with the individuals that matched in bold. */
  private void printDot(List<Connections.Answer> answers, Snapshot snapshot) {
    Set<Node> matched = new HashSet<>();
    Set<Triple> triples = new LinkedHashSet<>();
    for (Connections.Answer answer : answers) {
      matched.addAll(answer.matches());
      triples.addAll(answer.triples());
    }
    console().println("digraph connections {\n  rankdir=LR;");
    Map<Node, Integer> ids = new HashMap<>();
    for (Triple triple : triples) {
      for (Node term : List.of(triple.getSubject(), triple.getObject())) {
        if (ids.putIfAbsent(term, ids.size()) == null) {
          String label =
              quoted(snapshot.label(term.isLiteral() ? TermSyntax.shortened(term) : term));
          String look =
              term.isLiteral() ? ", shape=box" : matched.contains(term) ? ", style=bold" : "";
          console().println("  n" + ids.get(term) + " [label=" + label + look + "];");
        }
      }
      console()
          .println(
              "  n"
                  + ids.get(triple.getSubject())
                  + " -> n"
                  + ids.get(triple.getObject())
                  + " [label="
                  + quoted(snapshot.label(triple.getPredicate()))
                  + "];");
    }
    console().println("}");
  }

  private static String quoted(String text) {
    return '"'
        + Console.printable(text).replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;")
        + '"';
  }
}
