package io.cairn.internal.query.sparql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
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
 * Gives the planner patterns as large as it can join: nested joins become one sequence, whose
 * triples are grouped by the variables that they share, and a graph variable moves down to them.
 */
final class JoinRewrite extends TransformCopy {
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
    if (operands.stream().anyMatch(JoinOrder::dependsOnOrder)) {
      return sequence(operands);
    }
    if (operands.stream()
        .allMatch(op -> op instanceof OpBGP && Variables.ofKeywords(op).isEmpty())) {
      BasicPattern all = new BasicPattern();
      operands.forEach(op -> all.addAll(((OpBGP) op).getPattern()));
      return new OpBGP(all);
    }
    List<Op> grouped = new ArrayList<>();
    for (Op op : operands) {
      if (op instanceof OpBGP bgp) {
        bgp.getPattern().forEach(triple -> addTriple(triple, grouped));
      } else {
        grouped.add(op);
      }
    }
    return sequence(grouped);
  }

  /** Adds a triple to the patterns that share a variable with it, which thereby become one. */
  private static void addTriple(Triple triple, List<Op> operands) {
    OpBGP alone = new OpBGP(BasicPattern.wrap(List.of(triple)));
    Set<Var> variables = OpVars.visibleVars(alone);
    List<Triple> group = new ArrayList<>(List.of(triple));
    int place = operands.size();
    for (int i = place - 1; i >= 0 && Variables.ofKeywords(alone).isEmpty(); i--) {
      if (operands.get(i) instanceof OpBGP other
          && Variables.ofKeywords(other).isEmpty()
          && !Collections.disjoint(variables, OpVars.visibleVars(other))) {
        group.addAll(0, other.getPattern().getList());
        operands.remove(i);
        place = i;
      }
    }
    operands.add(place, new OpBGP(BasicPattern.wrap(group)));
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
  private static @Nullable Op within(Var name, Op op) {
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

  private static boolean ignore(Var graph, @Nullable ExprList conditions) {
    return conditions == null
        || !(Variables.haveExists(conditions) || Variables.mentioned(conditions).contains(graph));
  }
}
