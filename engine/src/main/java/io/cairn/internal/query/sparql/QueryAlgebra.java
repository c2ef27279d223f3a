package io.cairn.internal.query.sparql;

import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.functions.Ranker;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.optimize.TransformMergeBGPs;
import org.apache.jena.sparql.algebra.optimize.TransformPropertyFunction;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.util.Context;

/** The algebra of a query, for a caller that looks into it and evaluates variants of it. */
public final class QueryAlgebra {
  private final Query query;
  private final Op op;

  public QueryAlgebra(Query query) {
    this.query = query;
    this.op = Rewriting.compile(query);
  }

  public Op op() {
    return op;
  }

  /** Returns the algebra with the calls of property functions told apart from triple patterns. */
  public Op withCalls() {
    Context context = ARQ.getContext().copy();
    Op confined = Sandbox.confine(op, context);
    return Transforms.locally(
        new TransformPropertyFunction(context),
        Transforms.locally(new TransformMergeBGPs(), confined));
  }

  public static boolean isPropertyFunction(Node predicate) {
    return Sandbox.isPropertyFunction(predicate, ARQ.getContext());
  }

  /**
   * Visits the solutions of a variant, in the dataset that the query describes.
   *
   * @param checkpoint throws once the evaluation is to stop
   */
  public void solve(
      Op variant,
      IndexView view,
      QuerySettings settings,
      Ranker ranker,
      Runnable checkpoint,
      Consumer<Binding> visitor) {
    IndexAccess index = new IndexAccess(view::retain, settings, ranker);
    Context context =
        Context.mergeCopy(ARQ.getContext(), new IndexDataset(index).getContext())
            .set(ARQConstants.sysCurrentQuery, query);
    try (QueryDataset graphs =
        index.forQuery(view, checkpoint, Plan.OFF, Map.of(), () -> context).describedBy(query)) {
      IndexEngine.execute(variant, graphs, BindingFactory.root(), context)
          .forEachRemaining(visitor);
    }
  }
}
