package io.cairn.internal.query.sparql;

import io.cairn.internal.query.batch.Slots;
import io.cairn.internal.query.plan.Variables;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.XsdType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.Table;
import org.apache.jena.sparql.algebra.TableFactory;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.graph.NodeTransformLib;
import org.apache.jena.sparql.util.NodeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Moves each condition down to the first operand that binds all its variables. One that names the
 * only values of a variable, or equates two, also becomes something that the index can look up.
 */
final class FilterRewrite extends TransformCopy {
  private final Variables variables = new Variables();

  @Override
  public Op transform(OpFilter filter, Op below) {
    Op op = below;
    List<Expr> staying = new ArrayList<>();
    for (Expr condition : ExprList.splitConjunction(filter.getExprs())) {
      if (fits(condition, op)) {
        op = place(condition, op);
      } else {
        staying.add(condition);
      }
    }
    return staying.isEmpty() ? op : OpFilter.filterDirect(new ExprList(staying), op);
  }

  @Override
  public Op transform(OpLeftJoin optional, Op left, Op right) {
    Op narrowed = right;
    ExprList staying = new ExprList();
    if (optional.getExprs() != null) {
      for (Expr condition : ExprList.splitConjunction(optional.getExprs())) {
        if (fits(condition, narrowed)) {
          narrowed = place(condition, narrowed);
        } else {
          staying.add(condition);
        }
      }
    }
    return OpLeftJoin.createLeftJoin(left, narrowed, staying);
  }

  private boolean fits(Expr condition, Op op) {
    Variables.Needs needs = variables.of(condition);
    return needs.isStable()
        && !needs.hasPattern()
        && Slots.contains(variables.of(op).certain(), needs.mentioned());
  }

  /** Applies a condition to an operator that it {@link #fits}. */
  private Op place(Expr condition, Op op) {
    if (op instanceof OpSequence sequence) {
      List<Op> operands = new ArrayList<>(sequence.getElements());
      for (int i = operands.get(0) instanceof OpTable ? 1 : 0; i < operands.size(); i++) {
        if (fits(condition, operands.get(i))) {
          operands.set(i, place(condition, operands.get(i)));
          return JoinRewrite.sequence(operands);
        }
      }
    } else if (op instanceof OpUnion union) {
      return union.copy(place(condition, union.getLeft()), place(condition, union.getRight()));
    } else if (op instanceof OpLeftJoin || op instanceof OpMinus) {
      Op2 both = (Op2) op;
      return both.copy(place(condition, both.getLeft()), both.getRight());
    } else if (op instanceof OpExtend extend) {
      return extend.copy(place(condition, extend.getSubOp()));
    } else if (op instanceof OpGraph graph
        && fits(condition, graph.getSubOp())
        && graph.getNode().isURI()) {
      return graph.copy(place(condition, graph.getSubOp()));
    } else if (op instanceof OpBGP bgp) {
      Op joined = equated(condition, bgp);
      if (joined != null) {
        return joined;
      }
    }
    return seeded(condition, filtered(condition, op));
  }

  private static Op filtered(Expr condition, Op op) {
    ExprList conditions = new ExprList();
    if (op instanceof OpFilter filter) {
      conditions.addAll(filter.getExprs());
    }
    conditions.add(condition);
    return OpFilter.filterDirect(conditions, op instanceof OpFilter inner ? inner.getSubOp() : op);
  }

  /** Joins an operator with the values that a condition leaves a variable, each of them once. */
  private Op seeded(Expr condition, Op op) {
    BitSet mentioned = variables.of(condition).mentioned();
    Set<Node> values = new LinkedHashSet<>();
    if (mentioned.cardinality() != 1 || !addValues(condition, values)) {
      return op;
    }
    Var variable = variables.variable(mentioned.nextSetBit(0));
    Table table = TableFactory.create(List.of(variable));
    values.forEach(value -> table.addBinding(BindingFactory.binding(variable, value)));
    return JoinRewrite.sequence(List.of(OpTable.create(table), op));
  }

  private static boolean addValues(Expr condition, Set<Node> values) {
    if (condition instanceof E_LogicalOr either) {
      return addValues(either.getArg1(), values) && addValues(either.getArg2(), values);
    }
    if (condition instanceof E_OneOf in) {
      return in.getLHS().isVariable()
          && in.getRHS().getList().stream().allMatch(value -> addValue(value, false, values));
    }
    if (condition instanceof E_Equals || condition instanceof E_SameTerm) {
      ExprFunction2 equality = (ExprFunction2) condition;
      boolean exact = condition instanceof E_SameTerm;
      return equality.getArg1().isVariable()
          ? addValue(equality.getArg2(), exact, values)
          : equality.getArg2().isVariable() && addValue(equality.getArg1(), exact, values);
    }
    return false;
  }

  /** A number or a date equals terms other than itself, and is left to the planner. */
  private static boolean addValue(Expr value, boolean exact, Set<Node> values) {
    if (!value.isConstant()) {
      return false;
    }
    Node term = value.getConstant().asNode();
    values.add(term);
    if (!exact && NodeUtils.isSimpleString(term)) {
      for (XsdType derived : XsdType.DERIVED_STRINGS) {
        values.add(TermCodec.decode(derived.term(term.getLiteralLexicalForm())));
      }
    }
    return exact || term.isURI() || NodeUtils.isSimpleString(term) || NodeUtils.isLangString(term);
  }

  /** Returns a pattern in which two equal variables are one, if they cannot be literals. */
  private static @Nullable Op equated(Expr condition, OpBGP bgp) {
    if (!(condition instanceof ExprFunction2 equality
        && (condition instanceof E_Equals || condition instanceof E_SameTerm)
        && equality.getArg1().isVariable()
        && equality.getArg2().isVariable())) {
      return null;
    }
    Var one = equality.getArg1().asVar();
    Var other = equality.getArg2().asVar();
    boolean individuals =
        bgp.getPattern().getList().stream()
            .flatMap(triple -> Stream.of(triple.getSubject(), triple.getPredicate()))
            .anyMatch(term -> term.equals(one) || term.equals(other));
    if (one.equals(other) || !(individuals || condition instanceof E_SameTerm)) {
      return null;
    }
    Op joined = NodeTransformLib.transform(term -> term.equals(other) ? one : term, bgp);
    return OpExtend.create(joined, other, new ExprVar(one));
  }
}
