package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.query.eval.QueryGraph.Constraint;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.roaringbitmap.RoaringBitmap;

/** Passes on the first row with each combination of values in some slots. */
final class Distinct implements Rows {
  private final Rows upstream;
  private final Row row;
  private final int[] slots;
  private final RoaringBitmap numbers = new RoaringBitmap();
  private final Set<List<Object>> others = new HashSet<>();

  Distinct(Rows upstream, Row row, int[] slots) {
    this.upstream = upstream;
    this.row = row;
    this.slots = slots;
  }

  /**
   * Returns the values of one variable of a pattern that is a tree. That is the paper's kind of
   * query: it is answered set by set, and no solution is ever listed.
   */
  static Extent ofTree(QueryContext evaluation, QueryGraph graph, int root, Plan plan) {
    return Extents.and(parts(evaluation, graph, graph.spanningTree(root), root, plan));
  }

  private static List<Extent> parts(
      QueryContext evaluation, QueryGraph graph, List<Edge> tree, int slot, Plan plan) {
    List<Extent> parts = new ArrayList<>();
    for (Constraint constraint : graph.constraints.get(slot)) {
      parts.add(plan.child(constraint.label()).watching(constraint.extent()));
    }
    for (Edge edge : tree) {
      if (edge.from() == slot) {
        Plan branch = plan.child(() -> evaluation.name(edge.pattern().triple()));
        List<Extent> filler = parts(evaluation, graph, tree, edge.to(), branch);
        parts.add(
            branch.watching(
                filler.isEmpty()
                    ? edge.relation().sources()
                    : Extents.some(edge.relation(), Extents.and(filler))));
      }
    }
    return parts;
  }

  @Override
  public boolean next() {
    while (upstream.next()) {
      if (isNew()) {
        return true;
      }
    }
    return false;
  }

  private boolean isNew() {
    if (slots.length == 1 && row.values[slots[0]] != Row.LITERAL) {
      return numbers.checkedAdd(row.values[slots[0]]);
    }
    List<Object> values = new ArrayList<>(slots.length);
    for (int slot : slots) {
      values.add(row.values[slot] == Row.LITERAL ? row.literal(slot) : row.values[slot]);
    }
    return others.add(values);
  }
}
