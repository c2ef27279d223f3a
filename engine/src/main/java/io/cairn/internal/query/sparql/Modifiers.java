package io.cairn.internal.query.sparql;

import com.google.common.collect.Ordering;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.store.Dictionary;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpModifier;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpReduced;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTopN;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingComparator;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The operators that look at a whole sequence of solutions: grouping, order, DISTINCT, LIMIT. */
record Modifiers(Operators operators, ScopedGraph graph, ExecutionContext context) {
  static boolean has(Op op) {
    return op instanceof OpGroup || (op instanceof OpModifier && !(op instanceof OpProject));
  }

  Iterator<Binding> evaluate(Op1 op) {
    if (op instanceof OpSlice slice) {
      return slice(operators.evaluate(op.getSubOp()), slice.getStart(), slice.getLength());
    }
    if (op instanceof OpDistinct || op instanceof OpReduced) {
      return distinct(op.getSubOp());
    }
    if (op instanceof OpOrder order) {
      List<Binding> rows = Iter.toList(operators.evaluate(op.getSubOp()));
      rows.sort(comparator(order.getConditions()));
      return rows.iterator();
    }
    if (op instanceof OpTopN top) {
      // Jena's own would take a DISTINCT below it to cover the hidden variables of paths too.
      Iterator<Binding> rows = operators.evaluate(op.getSubOp());
      return Ordering.from(comparator(top.getConditions()))
          .leastOf(
              operators.outer().size() == 0 ? TopKPushdown.contenders(top, rows) : rows,
              top.getLimit())
          .iterator();
    }
    CountAggregation counting =
        op instanceof OpGroup group ? CountAggregation.of(group, graph.evaluation()) : null;
    if (counting == null) {
      return operators.byJena(op, operators.outer());
    }
    LonePattern lone = lone(op.getSubOp());
    Iterator<Binding> counted = lone == null ? null : counting.ofSets(lone);
    return counted != null ? counted : counting.ofRows(operators.evaluate(op.getSubOp()));
  }

  private Comparator<Binding> comparator(List<SortCondition> conditions) {
    Comparator<Binding> comparator = new BindingComparator(conditions, context);
    return (one, other) -> {
      reading().tick();
      return comparator.compare(one, other);
    };
  }

  private static Iterator<Binding> slice(Iterator<Binding> rows, long start, long length) {
    for (long skipped = 0; skipped < start && rows.hasNext(); skipped++) {
      rows.next();
    }
    return length == Query.NOLIMIT ? rows : Iter.limit(rows, length);
  }

  private Iterator<Binding> distinct(Op op) {
    Dictionary dictionary = reading().dictionary();
    if (op instanceof OpProject project && project.getVars().size() == 1) {
      Var variable = project.getVars().get(0);
      LonePattern lone = lone(project.getSubOp());
      RoaringBitmap values = lone == null ? null : lone.values(variable);
      if (values != null) {
        graph
            .evaluation()
            .plan()
            .child(() -> "distinct " + variable + " as a set")
            .produced(values.getLongCardinality());
        return Iter.map(
            values.iterator(),
            number -> Bindings.with(BindingFactory.root(), variable, number, dictionary));
      }
    }
    List<Var> variables = OpVars.visibleVars(op).stream().filter(v -> v.isNamedVar()).toList();
    Set<List<@Nullable Object>> seen = new HashSet<>();
    Set<Var> kept = Set.copyOf(variables);
    return Iter.iter(operators.evaluate(op))
        .filter(row -> seen.add(Bindings.keys(row, variables, dictionary)))
        .map(row -> Bindings.restricted(row, kept));
  }

  private @Nullable LonePattern lone(Op op) {
    if (op instanceof OpGraph named && named.getNode().isURI() && operators.outer().size() == 0) {
      return LonePattern.of(
          named.getSubOp(), ((QueryDataset) context.getDataset()).getGraph(named.getNode()));
    }
    return operators.outer().size() == 0 ? LonePattern.of(op, graph) : null;
  }

  private ReadContext reading() {
    return graph.evaluation().reading();
  }
}
