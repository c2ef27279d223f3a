package io.cairn.internal.query.sparql;

import io.cairn.internal.facts.Scope;
import io.cairn.internal.query.eval.GraphPattern;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.query.eval.Solutions;
import io.cairn.internal.query.functions.SearchFunction;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/**
 * The commonest kind of query: some variables of one basic graph pattern. There is nothing in it
 * for Jena to optimise or to run.
 *
 * @param limit the most rows, or {@link Query#NOLIMIT}
 */
record PlainSelect(List<Var> variables, List<Triple> patterns, boolean distinct, long limit) {
  /** Returns the query that an algebra expression is, or null if it is of another kind. */
  static @Nullable PlainSelect of(Op op) {
    Op rest = op;
    long limit = Query.NOLIMIT;
    if (rest instanceof OpSlice slice && slice.getStart() <= 0) {
      limit = slice.getLength();
      rest = slice.getSubOp();
    }
    boolean distinct = false;
    if (rest instanceof OpDistinct once) {
      distinct = true;
      rest = once.getSubOp();
    }
    return rest instanceof OpProject project
            && project.getSubOp() instanceof OpBGP bgp
            && ScopedGraph.canMatch(bgp)
        ? new PlainSelect(project.getVars(), bgp.getPattern().getList(), distinct, limit)
        : null;
  }

  /**
   * Tells whether to run it as it is. Not if a pattern calls a function or takes its keywords from
   * another, nor for the distinct values of a {@link LonePattern}, which the index has at hand.
   */
  boolean standsAlone(Context context) {
    if (distinct && patterns.size() == 1) {
      return false;
    }
    for (Triple pattern : patterns) {
      Node predicate = pattern.getPredicate();
      if (predicate.equals(GraphPattern.MATCHES)
          ? pattern.getObject().isVariable()
          : SearchFunction.isOne(predicate) || Sandbox.isPropertyFunction(predicate, context)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the solutions, which outlive the view. */
  Iterator<Binding> solutions(QueryContext evaluation, Scope scope) {
    GraphPattern pattern = new GraphPattern(patterns, scope);
    boolean whole = limit == Query.NOLIMIT;
    Solutions rows =
        distinct
            ? Solutions.distinct(evaluation, pattern, variables, whole)
            : Solutions.projected(evaluation, pattern, variables);
    return whole ? rows : Iter.limit(rows, limit);
  }
}
