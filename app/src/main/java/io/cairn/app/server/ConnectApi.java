package io.cairn.app.server;

import com.google.common.collect.ImmutableMap;
import io.cairn.ConnectionQuery;
import io.cairn.Connections;
import io.cairn.Snapshot;
import io.cairn.Text;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;

/** The connections between some keywords, as JSON: each as statements, and as a graph to draw. */
final class ConnectApi {
  private static final int MOST_ANSWERS = 100;

  private record Vertex(String term, String label, boolean matched) {}

  private record Edge(String from, String relation, String label, String to) {}

  private record Answer(
      double score, List<List<String>> triples, List<Vertex> nodes, List<Edge> edges) {}

  private ConnectApi() {}

  static Object connect(Snapshot snapshot, Exchange exchange) {
    Connections found =
        snapshot.connect(
            ConnectionQuery.of(exchange.parameters("q").toArray(String[]::new))
                .withLimit(exchange.number("limit", 10, MOST_ANSWERS)));
    return ImmutableMap.of(
        "answers", found.answers().stream().map(answer -> answer(answer, snapshot)).toList(),
        "unmatched", found.unmatched().stream().map(Text::toString).toList(),
        "boundsHit",
            found.boundsHit().stream()
                .map(bound -> bound.name().toLowerCase(Locale.ROOT))
                .toList());
  }

  private static Answer answer(Connections.Answer answer, Snapshot snapshot) {
    Set<Node> nodes = new LinkedHashSet<>(answer.matches());
    List<List<String>> triples = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (Triple triple : answer.triples()) {
      triples.add(
          Stream.of(triple.getSubject(), triple.getPredicate(), triple.getObject())
              .map(NodeFmtLib::strNT)
              .toList());
      if (!triple.getObject().isLiteral()) {
        nodes.add(triple.getSubject());
        nodes.add(triple.getObject());
        edges.add(
            new Edge(
                JsonTerms.spell(triple.getSubject()),
                JsonTerms.spell(triple.getPredicate()),
                snapshot.label(triple.getPredicate()),
                JsonTerms.spell(triple.getObject())));
      }
    }
    return new Answer(
        answer.score(),
        triples,
        nodes.stream()
            .map(
                node ->
                    new Vertex(
                        JsonTerms.spell(node),
                        snapshot.label(node),
                        answer.matches().contains(node)))
            .toList(),
        edges);
  }
}
