package io.cairn;

import com.google.common.collect.Sets;
import io.cairn.internal.search.connect.PathCollector;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** The answer to a {@link PathQuery}. Immutable. */
public final class PathResults {
  private final long total;
  private final List<List<Triple>> paths;
  private final Map<List<Node>, Long> templates;
  private final Set<Bound> bounds;

  PathResults(PathCollector collector, Set<Bound> bounds) {
    this.total = collector.total();
    this.paths = collector.first();
    this.templates = collector.templates();
    this.bounds = Sets.immutableEnumSet(bounds);
  }

  /** Returns how many paths were found, which is all of them unless the work ran out. */
  public long total() {
    return total;
  }

  /** Returns the first paths: the shortest, and then by their terms. */
  public List<List<Triple>> paths() {
    return paths;
  }

  /** Returns the commonest sequences of relations, in order, with how many paths have each. */
  public Map<List<Node>, Long> templates() {
    return templates;
  }

  /** Returns the bounds that cut a path short, or kept some from being found. */
  public Set<Bound> boundsHit() {
    return bounds;
  }
}
