package io.cairn.internal.search.connect;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableMap;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.util.NodeCmp;

/** Counts paths and their templates, and keeps the first few. */
public final class PathCollector {
  private static final Comparator<List<Triple>> SHORTEST_FIRST =
      Comparator.<List<Triple>>comparingInt(List::size)
          .thenComparing(Comparators.lexicographical(IncidentStatements.ORDER));

  private final int limit;
  private final PriorityQueue<List<Triple>> first = new PriorityQueue<>(SHORTEST_FIRST.reversed());
  private final Map<List<Node>, Long> templates = new HashMap<>();
  private long total;

  public PathCollector(int limit) {
    this.limit = limit;
  }

  void add(List<Triple> path) {
    total++;
    templates.merge(path.stream().map(Triple::getPredicate).toList(), 1L, Long::sum);
    if (first.size() < limit) {
      first.add(path);
    } else if (limit > 0 && SHORTEST_FIRST.compare(path, first.element()) < 0) {
      first.remove();
      first.add(path);
    }
  }

  public long total() {
    return total;
  }

  public List<List<Triple>> first() {
    return first.stream().sorted(SHORTEST_FIRST).toList();
  }

  /** Returns the commonest templates, in order. */
  public Map<List<Node>, Long> templates() {
    Comparator<Node> byTerm = NodeCmp::compareRDFTerms;
    return templates.entrySet().stream()
        .sorted(
            Map.Entry.<List<Node>, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry::getKey, Comparators.lexicographical(byTerm)))
        .limit(limit)
        .collect(ImmutableMap.toImmutableMap(Map.Entry::getKey, Map.Entry::getValue));
  }
}
