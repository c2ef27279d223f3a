package io.cairn.internal.query.sparql;

import io.cairn.internal.query.plan.Join;
import io.cairn.internal.query.plan.Variables;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.ExprList;
import org.jspecify.annotations.Nullable;

/**
 * Gives the planner joins that are as large as they can be: nested ones become one sequence, whose
 * triples are one pattern, and a graph variable moves down to the patterns.
 */
final class JoinRewrite extends TransformCopy {
  private final Variables variables = new Variables();

  @Override
  public Op transform(OpBGP bgp) {
    return join(List.of(bgp));
  }

  @Override
  public Op transform(OpJoin join, Op left, Op right) {
    return join(List.of(left, right));
  }

  @Override
  public Op transform(OpSequence sequence, List<Op> operands) {
    return join(operands);
  }

  private static Op join(List<Op> nested) {
    List<Op> operands = new ArrayList<>();
    for (Op op : nested) {
      operands.addAll(op instanceof OpSequence inner ? inner.getElements() : List.of(op));
    }
    if (operands.stream().anyMatch(Join::dependsOnOrder)) {
      return sequence(operands);
    }
    BasicPattern plain = new BasicPattern();
    List<Op> parts = new ArrayList<>();
    for (Op op : operands) {
      if (op instanceof OpBGP bgp) {
        bgp.getPattern().forEach(triple -> addTriple(triple, plain, parts));
      } else {
        parts.add(op);
      }
    }
    if (!plain.isEmpty() || parts.isEmpty()) {
      parts.add(0, new OpBGP(plain));
    }
    return sequence(parts);
  }

  /** A triple stands apart if it must wait for its keywords, or if only Jena can match it. */
  private static void addTriple(Triple triple, BasicPattern plain, List<Op> parts) {
    OpBGP alone = new OpBGP(BasicPattern.wrap(List.of(triple)));
    if (Join.has(alone) && Join.keywords(alone).isEmpty()) {
      plain.add(triple);
    } else {
      parts.add(alone);
    }
  }

  static Op sequence(List<Op> operands) {
    OpSequence sequence = OpSequence.create();
    operands.forEach(sequence::add);
    return operands.size() == 1 ? operands.get(0) : sequence;
  }

  @Override
  public Op transform(OpGraph graph, Op inner) {
    Node name = graph.getNode();
    Op moved = name.isVariable() ? within(Var.alloc(name), inner) : null;
    return moved != null ? moved : new OpGraph(name, inner);
  }

  /** Returns an operator with the graph variable at each of its patterns, if that is the same. */
  private @Nullable Op within(Var name, Op op) {
    if (op instanceof OpBGP bgp) {
      return bgp.getPattern().isEmpty() || OpVars.visibleVars(bgp).contains(name)
          ? null
          : new OpGraph(name, bgp);
    }
    if (op instanceof OpFilter filter && ignore(name, filter.getExprs())) {
      Op below = within(name, filter.getSubOp());
      return below == null ? null : OpFilter.filterDirect(filter.getExprs(), below);
    }
    if (op instanceof OpUnion
        || (op instanceof OpLeftJoin optional && ignore(name, optional.getExprs()))) {
      Op2 both = (Op2) op;
      Op left = within(name, both.getLeft());
      Op right = within(name, both.getRight());
      return left == null || right == null ? null : both.copy(left, right);
    }
    if (op instanceof OpSequence sequence) {
      List<Op> operands = new ArrayList<>();
      for (Op operand : sequence.getElements()) {
        Op moved = within(name, operand);
        if (moved == null) {
          return null;
        }
        operands.add(moved);
      }
      return sequence(operands);
    }
    return null;
  }

  private boolean ignore(Var graph, @Nullable ExprList conditions) {
    Variables.Needs needs = variables.of(conditions);
    return !needs.hasPattern() && !needs.mentioned().get(variables.slot(graph));
  }
}
