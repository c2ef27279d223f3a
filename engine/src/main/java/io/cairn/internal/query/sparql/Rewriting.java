package io.cairn.internal.query.sparql;

import java.util.List;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpWalker;
import org.apache.jena.sparql.algebra.Transform;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.optimize.OpVisitorExprPrepare;
import org.apache.jena.sparql.algebra.optimize.TransformExtendCombine;
import org.apache.jena.sparql.algebra.optimize.TransformMergeBGPs;
import org.apache.jena.sparql.algebra.optimize.TransformPropertyFunction;
import org.apache.jena.sparql.algebra.optimize.TransformScopeRename;
import org.apache.jena.sparql.util.Context;

/**
 * Prepares an algebra expression for the planner. Of Jena's optimiser only the steps named here
 * run: its rewrites of filters and joins change how often a solution occurs.
 */
final class Rewriting {
  private Rewriting() {}

  static Op apply(Op query, Context context) {
    Op op = TransformScopeRename.transform(Sandbox.confine(query, context));
    OpWalker.walk(op, new OpVisitorExprPrepare(context));
    for (Transform step :
        List.of(
            new BlankRewrite(),
            new PathRewrite(),
            new TransformMergeBGPs(),
            new TransformPropertyFunction(context),
            new JoinRewrite(),
            new FilterRewrite(),
            new TransformExtendCombine())) {
      op = Transformer.transformSkipService(step, op);
    }
    return op;
  }
}
