package io.cairn.spark.internal.query;

import java.util.Collections;
import java.util.Iterator;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarExprList;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.E_BNode;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprException;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;

/**
 * Applies expressions to solutions. Jena's own filter takes any failure for "false", and so would
 * turn a damaged index or a refused request into missing rows.
 */
record Expressions(FunctionEnv environment, Runnable tick) {
  Iterator<Binding> filter(Iterator<Binding> rows, Expr condition) {
    return Iter.filter(rows, row -> holds(condition, row));
  }

  boolean holds(Expr condition, Binding row) {
    tick.run();
    try {
      return condition.isSatisfied(row, environment);
    } catch (ExprException | IllegalArgumentException | ArithmeticException e) {
      return false;
    }
  }

  /** Binds variables. A row that has one of them already stays only if the values agree. */
  Iterator<Binding> extend(Iterator<Binding> rows, VarExprList assignments) {
    return Iter.removeNulls(Iter.map(rows, row -> extended(row, assignments)));
  }

  private @Nullable Binding extended(Binding row, VarExprList assignments) {
    tick.run();
    Binding result = row;
    for (Var variable : assignments.getVars()) {
      // BNODE("x") is one node within a solution, which Jena knows by the row's identity.
      boolean ofRow =
          assignments.getExpr(variable) instanceof E_BNode.BNode1 call
              && Collections.disjoint(call.getVarsMentioned(), assignments.getVars());
      Node value = valueOf(assignments, variable, ofRow ? row : result);
      if (value != null && !result.contains(variable)) {
        result = BindingFactory.binding(result, variable, value);
      } else if (value != null && !value.equals(result.get(variable))) {
        return null;
      }
    }
    return result;
  }

  /** Returns null for an expression's error, also where Jena reports it as Java's own. */
  private @Nullable Node valueOf(VarExprList assignments, Var variable, Binding row) {
    try {
      return assignments.get(variable, row, environment);
    } catch (ExprException | IllegalArgumentException | ArithmeticException e) {
      return null;
    }
  }
}
