package io.cairn.internal.query.plan;

import com.google.common.collect.Iterables;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.query.batch.Slots;
import io.cairn.internal.query.operator.Operator;
import io.cairn.internal.query.operator.Values;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggCountVarDistinct;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Answers the counts of a {@link LonePattern} from the sizes of sets. */
final class StoredCounts {
  /** A COUNT, of the rows if it has no variable. */
  private record Count(Var result, @Nullable Var variable, boolean distinct) {}

  private final List<Count> counts = new ArrayList<>();

  private StoredCounts() {}

  /**
   * Returns the operator of a group, or null if it does more than count, or the sizes do not tell.
   */
  static @Nullable Operator plan(OpGroup group, Site site, Planner planner) {
    LonePattern pattern = LonePattern.of(group.getSubOp(), site, planner);
    StoredCounts counting = new StoredCounts();
    if (pattern == null
        || !group.getGroupVars().getExprs().isEmpty()
        || !Iterables.all(group.getAggregators(), counting::add)) {
      return null;
    }
    List<Binding> rows = counting.rows(pattern, group.getGroupVars().getVars());
    if (rows == null) {
      return null;
    }
    return new Values(
            planner.terms,
            rows::iterator,
            planner.variables.variables(site.needed()),
            Slots.toArray(site.needed()))
        .reportingTo(
            site.plan()
                .child(() -> "count from set sizes: " + pattern.context().name(pattern.triple())));
  }

  private boolean add(ExprAggregator aggregate) {
    Aggregator function = aggregate.getAggregator();
    boolean distinct = function instanceof AggCountVarDistinct;
    if (function instanceof AggCount) {
      return counts.add(new Count(aggregate.getVar(), null, false));
    }
    return (distinct || function instanceof AggCountVar)
        && function.getExprList().get(0).isVariable()
        && counts.add(
            new Count(aggregate.getVar(), function.getExprList().get(0).asVar(), distinct));
  }

  private @Nullable List<Binding> rows(LonePattern pattern, List<Var> keys) {
    if (keys.isEmpty()) {
      Binding row = count(pattern, BindingFactory.root());
      return row == null ? null : List.of(row);
    }
    // A set for each group pays where groups are few and large, as classes and properties are.
    Node predicate = pattern.triple().getPredicate();
    Var key = keys.get(0);
    boolean areFew =
        key.equals(predicate.equals(RDF.Nodes.type) ? pattern.triple().getObject() : predicate);
    RoaringBitmap values = keys.size() == 1 && areFew ? pattern.values(key) : null;
    if (values == null) {
      return null;
    }
    List<Binding> rows = new ArrayList<>();
    ReadContext reading = pattern.context().reading();
    for (int number : values) {
      reading.tick();
      Node value = reading.dictionary().node(number);
      Binding row = count(pattern.with(key, value), BindingFactory.binding(key, value));
      if (row == null) {
        return null;
      }
      rows.add(row);
    }
    return rows;
  }

  private @Nullable Binding count(LonePattern pattern, Binding key) {
    BindingBuilder row = Binding.builder(key);
    for (Count count : counts) {
      long total = 0;
      if (count.variable != null && count.distinct) {
        RoaringBitmap values = pattern.values(count.variable);
        total = values == null ? -1 : values.getLongCardinality();
      } else if (count.variable == null
          || key.contains(count.variable)
          || pattern.variables().contains(count.variable)) {
        total = pattern.count().orElse(-1);
      }
      if (total < 0) {
        return null;
      }
      row.add(count.result, NodeValue.makeInteger(total).asNode());
    }
    return row.build();
  }
}
