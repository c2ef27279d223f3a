package io.cairn.internal.query.expr;

import com.google.common.collect.Lists;
import java.util.Comparator;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.query.SortCondition;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarExprList;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingComparator;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprException;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.Accumulator;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMaxDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMin;
import org.apache.jena.sparql.expr.aggregate.AggMinDistinct;
import org.apache.jena.sparql.expr.aggregate.AggSum;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.apache.jena.sparql.expr.aggregate.AggregatorBase;
import org.apache.jena.sparql.function.FunctionEnv;
import org.jspecify.annotations.Nullable;

/** Does for an operator of Jena's algebra what {@link StandardFunctions} does for an expression. */
public final class StandardAlgebra {
  private StandardAlgebra() {}

  /** Returns an operator with Cairn's functions, MIN and MAX. Sorting also takes {@link #order}. */
  public static Op apply(Op op) {
    if (op instanceof OpFilter filter) {
      return OpFilter.filterDirect(apply(filter.getExprs()), filter.getSubOp());
    } else if (op instanceof OpExtend extend) {
      return OpExtend.create(extend.getSubOp(), apply(extend.getVarExprList()));
    } else if (op instanceof OpGroup group) {
      return OpGroup.create(
          group.getSubOp(),
          apply(group.getGroupVars()),
          group.getAggregators().stream()
              .map(each -> new ExprAggregator(each.getVar(), apply(each.getAggregator())))
              .toList());
    }
    return op;
  }

  private static ExprList apply(ExprList expressions) {
    return new ExprList(expressions.getList().stream().map(StandardFunctions::apply).toList());
  }

  private static VarExprList apply(VarExprList assignments) {
    VarExprList standard = new VarExprList();
    for (Var variable : assignments.getVars()) {
      if (assignments.hasExpr(variable)) {
        standard.add(variable, StandardFunctions.apply(assignments.getExpr(variable)));
      } else {
        standard.add(variable);
      }
    }
    return standard;
  }

  private static Aggregator apply(Aggregator aggregator) {
    if (aggregator.getExprList() == null) {
      return aggregator;
    }
    ExprList arguments = apply(aggregator.getExprList());
    if (aggregator instanceof AggMin || aggregator instanceof AggMinDistinct) {
      return new Extreme(arguments, -1);
    } else if (aggregator instanceof AggMax || aggregator instanceof AggMaxDistinct) {
      return new Extreme(arguments, 1);
    }
    // Jena's sum of one number is that number as it was written.
    return aggregator instanceof AggSum
        ? new AggSum(new E_Add(NodeValue.nvZERO, arguments.get(0)))
        : aggregator.copy(arguments);
  }

  /** Returns the order of ORDER BY. Rows that it leaves open are ordered by all their terms. */
  public static Comparator<Binding> order(List<SortCondition> conditions, FunctionEnv environment) {
    Comparator<Binding> order = new BindingComparator(List.of());
    for (SortCondition condition : Lists.reverse(conditions)) {
      Expr key = StandardFunctions.apply(condition.getExpression());
      int direction = condition.getDirection() == Query.ORDER_DESCENDING ? -1 : 1;
      Comparator<Binding> byKey =
          (one, other) ->
              direction
                  * StandardFunctions.compare(
                      valueOf(key, one, environment), valueOf(key, other, environment));
      order = byKey.thenComparing(order);
    }
    return order;
  }

  private static @Nullable Node valueOf(Expr expression, Binding row, FunctionEnv environment) {
    try {
      return expression.isVariable()
          ? row.get(expression.asVar())
          : expression.eval(row, environment).asNode();
    } catch (ExprException | IllegalArgumentException | ArithmeticException e) {
      return null;
    }
  }

  /** MIN or MAX. */
  private static final class Extreme extends AggregatorBase {
    private final int direction;

    Extreme(ExprList arguments, int direction) {
      super(direction < 0 ? "MIN" : "MAX", false, arguments);
      this.direction = direction;
    }

    @Override
    public Aggregator copy(ExprList arguments) {
      return new Extreme(arguments, direction);
    }

    @Override
    public @Nullable Node getValueEmpty() {
      return null;
    }

    @Override
    public boolean equals(Aggregator other, boolean bySyntax) {
      return this == other;
    }

    @Override
    public int hashCode() {
      return direction * getExpr().hashCode();
    }

    @Override
    public Accumulator createAccumulator() {
      return new Accumulator() {
        private @Nullable Node best;
        private boolean isSpoiled;

        @Override
        public void accumulate(Binding row, FunctionEnv environment) {
          Node value = valueOf(getExpr(), row, environment);
          isSpoiled |= value == null;
          best =
              best == null || direction * StandardFunctions.compare(value, best) > 0 ? value : best;
        }

        @Override
        public @Nullable NodeValue getValue() {
          return isSpoiled || best == null ? null : StandardFunctions.nodeValue(best);
        }
      };
    }
  }
}
