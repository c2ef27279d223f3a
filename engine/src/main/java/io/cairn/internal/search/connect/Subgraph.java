package io.cairn.internal.search.connect;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** One connection: its statements, and the individual at which each keyword matched. */
public record Subgraph(int cost, List<Triple> triples, List<Node> matches) {
  public double score() {
    return 1 / (1 + (double) cost / KeywordMatches.LINK);
  }
}
