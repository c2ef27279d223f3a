package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.query.eval.QueryGraph.Constraint;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Evaluates a spanning tree as a tree-shaped query, and keeps the set that each variable had on the
 * way. Those sets meet the variable's own constraints, and hold all its values in any solution. A
 * branch that nothing constrains is left to the enumeration.
 */
final class TreeReducer implements Reduce.Reducer {
  private final QueryContext evaluation;
  private final QueryGraph graph;
  private final int root;
  private final List<Edge> tree;
  private final Plan plan;

  TreeReducer(QueryContext evaluation, QueryGraph graph, int root, List<Edge> tree, Plan plan) {
    this.evaluation = evaluation;
    this.graph = graph;
    this.root = root;
    this.tree = tree;
    this.plan = plan;
  }

  @Override
  public void reduce(@Nullable RoaringBitmap[] domains) {
    RoaringBitmap candidates = Objects.requireNonNull(domains[root]);
    domains[root] = null;
    if (isConstrained(root, domains)) {
      plan.expect((double) candidates.getLongCardinality());
      RoaringBitmap survivors = extentOf(root, domains, plan).among(candidates);
      plan.produced(survivors.getLongCardinality());
    }
  }

  private boolean isConstrained(int slot, @Nullable RoaringBitmap[] domains) {
    if (domains[slot] != null || !graph.constraints.get(slot).isEmpty()) {
      return true;
    }
    for (Edge edge : tree) {
      if (edge.from() == slot && isConstrained(edge.to(), domains)) {
        return true;
      }
    }
    return false;
  }

  /**
   * A leaf with a second edge is found by intersection, which prunes more than a semi-join would.
   */
  private boolean closesCycle(int slot) {
    for (Edge edge : tree) {
      if (edge.from() == slot) {
        return false;
      }
    }
    return graph.edgesFrom(slot).size() > 1;
  }

  private Extent extentOf(int slot, @Nullable RoaringBitmap[] domains, Plan node) {
    List<Extent> parts = new ArrayList<>();
    RoaringBitmap given = domains[slot];
    if (given != null) {
      parts.add(Extent.of(given));
    }
    for (Constraint constraint : graph.constraints.get(slot)) {
      parts.add(node.child(constraint.label()).watching(constraint.extent()));
    }
    for (Edge edge : tree) {
      if (edge.from() == slot && isConstrained(edge.to(), domains)) {
        Plan branch = node.child(() -> evaluation.name(edge.pattern().triple()));
        boolean closesCycle = closesCycle(edge.to());
        Extent filler = extentOf(edge.to(), domains, branch);
        parts.add(
            branch.watching(
                closesCycle
                    ? Extents.perhapsSome(edge.relation(), filler)
                    : Extents.some(edge.relation(), filler)));
      }
    }
    return new Plan.Observed(Extents.and(parts), members -> domains[slot] = members);
  }
}
