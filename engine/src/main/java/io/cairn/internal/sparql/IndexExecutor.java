package io.cairn.internal.sparql;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.eval.GraphPattern;
import io.cairn.internal.eval.Solutions;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter1;
import org.apache.jena.sparql.engine.iterator.QueryIterFilterExpr;
import org.apache.jena.sparql.engine.main.OpExecutor;
import org.apache.jena.sparql.expr.Expr;

/** Hands the basic graph patterns of an algebra expression to the evaluator. */
final class IndexExecutor extends OpExecutor {
  IndexExecutor(ExecutionContext context) {
    super(context);
  }

  /** Tells whether no variable stands inside a triple term, which only Jena can match. */
  static boolean canEvaluate(OpBGP bgp) {
    return bgp.getPattern().getList().stream()
        .allMatch(triple -> isOpaque(triple.getSubject()) && isOpaque(triple.getObject()));
  }

  private static boolean isOpaque(Node term) {
    return !term.isTripleTerm() || term.isConcrete();
  }

  @Override
  protected QueryIterator execute(OpBGP bgp, QueryIterator input) {
    return execute(bgp, List.of(), input);
  }

  private QueryIterator execute(OpBGP bgp, List<GraphPattern.Range> ranges, QueryIterator input) {
    if (!(execCxt.getActiveGraph() instanceof ScopedGraph graph) || !canEvaluate(bgp)) {
      return super.execute(bgp, input);
    }
    return join(
        graph, new GraphPattern(bgp.getPattern().getList(), graph.scope(), null, ranges), input);
  }

  @Override
  protected QueryIterator execute(OpFilter filter, QueryIterator input) {
    if (!(filter.getSubOp() instanceof OpBGP bgp)) {
      return super.execute(filter, input);
    }
    QueryIterator rows = execute(bgp, FilterRanges.of(filter.getExprs()), input);
    for (Expr condition : filter.getExprs()) {
      rows = new QueryIterFilterExpr(rows, condition, execCxt);
    }
    return rows;
  }

  @Override
  protected QueryIterator execute(OpGraph graph, QueryIterator input) {
    if (!(execCxt.getDataset() instanceof QueryDataset dataset)
        || !(graph.getSubOp() instanceof OpBGP bgp)
        || bgp.getPattern().isEmpty()
        || !canEvaluate(bgp)) {
      return super.execute(graph, input);
    }
    if (graph.getNode().isVariable()) {
      GraphPattern pattern =
          new GraphPattern(
              bgp.getPattern().getList(), dataset.named(), Var.alloc(graph.getNode()), List.of());
      return join(dataset.getDefaultGraph(), pattern, input);
    }
    ScopedGraph named = dataset.getGraph(graph.getNode());
    return join(named, new GraphPattern(bgp.getPattern().getList(), named.scope()), input);
  }

  private QueryIterator join(ScopedGraph graph, GraphPattern pattern, QueryIterator input) {
    Solutions solutions = new Solutions(graph.evaluation(), pattern, input);
    return new QueryIter1(input, execCxt) {
      @Override
      protected boolean hasNextBinding() {
        return solutions.hasNext();
      }

      @Override
      protected Binding moveToNextBinding() {
        return requireNonNull(solutions.next());
      }

      @Override
      protected void requestSubCancel() {}

      @Override
      protected void closeSubIterator() {}
    };
  }
}
