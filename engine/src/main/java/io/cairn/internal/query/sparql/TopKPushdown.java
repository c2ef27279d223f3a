package io.cairn.internal.query.sparql;

import io.cairn.internal.query.functions.SearchFunction;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpTopN;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;

/**
 * Stops a top-k by score early. A search yields its best match first, and every operator keeps the
 * order of its input; so where a search comes first, the best solutions do too.
 */
final class TopKPushdown {
  private TopKPushdown() {}

  /** Returns at least the solutions of the operand that belong to the top. */
  static Iterator<Binding> contenders(OpTopN top, Iterator<Binding> rows) {
    SortCondition first = top.getConditions().get(0);
    if (first.getDirection() != Query.ORDER_DESCENDING
        || !first.getExpression().isVariable()
        || !descends(top.getSubOp(), first.getExpression().asVar())) {
      return rows;
    }
    Var score = first.getExpression().asVar();

    List<Binding> taken = new ArrayList<>();
    while (taken.size() < top.getLimit() && rows.hasNext()) {
      taken.add(rows.next());
    }
    // All that tie with the last are needed, or pages of one order would overlap.
    while (!taken.isEmpty() && rows.hasNext()) {
      Binding next = rows.next();
      if (!next.get(score).equals(taken.get(taken.size() - 1).get(score))) {
        break;
      }
      taken.add(next);
    }
    return taken.iterator();
  }

  private static boolean descends(Op op, Var score) {
    if (op instanceof OpPropFunc call
        && call.getSubOp() instanceof OpTable input
        && input.isJoinIdentity()) {
      return SearchFunction.ranksBy(call, score);
    }
    if (op instanceof OpSequence sequence) {
      return sequence.size() > 0 && descends(sequence.get(0), score);
    }
    if (op instanceof OpLeftJoin || op instanceof OpMinus) {
      return descends(((Op2) op).getLeft(), score);
    }
    return (op instanceof OpFilter
            || op instanceof OpExtend
            || op instanceof OpDistinct
            || op instanceof OpPropFunc)
        && descends(((Op1) op).getSubOp(), score);
  }
}
