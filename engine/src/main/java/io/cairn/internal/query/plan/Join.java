package io.cairn.internal.query.plan;

import com.google.common.collect.Iterables;
import io.cairn.internal.query.batch.Slots;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpN;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprList;
import org.jspecify.annotations.Nullable;

/**
 * What is to be joined, in any order unless {@code isOrdered}.
 *
 * @param patterns the triple patterns, which the planner can take apart
 * @param operands all other parts
 * @param conditions what the result is filtered by. Each may run as soon as its variables are
 *     settled.
 * @param graph if not null, the patterns must match within one graph of the scope, which this names
 */
public record Join(
    List<Triple> patterns,
    List<Op> operands,
    List<Expr> conditions,
    @Nullable Var graph,
    boolean isOrdered) {
  /** The predicate of the keyword concept. */
  public static final Node MATCHES = NodeFactory.createURI("urn:cairn:matches");

  /** Tells whether an operator is a join, a filter or triple patterns that the index can match. */
  public static boolean has(Op op) {
    if (op instanceof OpBGP bgp) {
      return Iterables.all(
          bgp.getPattern(),
          pattern -> isOpaque(pattern.getSubject()) && isOpaque(pattern.getObject()));
    }
    return op instanceof OpSequence || op instanceof OpJoin || op instanceof OpFilter;
  }

  /** Tells whether no variable stands inside a term, where only Jena can match it. */
  static boolean isOpaque(Node term) {
    return !term.isTripleTerm() || term.isConcrete();
  }

  /** Takes an operator apart that this class {@link #has}. */
  static Join of(Op op, Variables variables) {
    if (op instanceof OpBGP bgp) {
      return inEachGraph(bgp, null);
    }
    return op instanceof OpFilter filter
        ? filtered(filter.getSubOp(), filter.getExprs(), variables)
        : filtered(op, null, variables);
  }

  static Join inEachGraph(OpBGP bgp, @Nullable Var graph) {
    return new Join(bgp.getPattern().getList(), List.of(), List.of(), graph, false);
  }

  /**
   * Returns the join of an operator's parts, with conditions that see the variables of the input
   * too.
   */
  static Join filtered(Op op, @Nullable ExprList conditions, Variables variables) {
    Join join =
        new Join(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), null, dependsOnOrder(op));
    join.add(op, variables);
    if (conditions != null) {
      join.conditions.addAll(conditions.getList());
    }
    return join;
  }

  private void add(Op op, Variables variables) {
    if (op instanceof OpSequence sequence) {
      sequence.getElements().forEach(part -> add(part, variables));
    } else if (op instanceof OpJoin both) {
      add(both.getLeft(), variables);
      add(both.getRight(), variables);
    } else if (!isOrdered && op instanceof OpBGP bgp && has(bgp) && keywords(bgp).isEmpty()) {
      patterns.addAll(bgp.getPattern().getList());
    } else if (!isOrdered && op instanceof OpFilter filter && canLift(filter, variables)) {
      conditions.addAll(filter.getExprs().getList());
      add(filter.getSubOp(), variables);
    } else if (!(op instanceof OpTable table && table.isJoinIdentity())) {
      operands.add(op);
    }
  }

  private static boolean canLift(OpFilter filter, Variables variables) {
    Variables.Needs needs = variables.of(filter.getExprs());
    return needs.isStable()
        && Slots.contains(variables.of(filter.getSubOp()).certain(), needs.mentioned());
  }

  /** Returns the variables whose values a plan is made for: those of keywords, and the graph. */
  List<Var> fixed() {
    List<Var> fixed = keywords(new OpBGP(BasicPattern.wrap(patterns)));
    if (graph != null) {
      fixed.add(graph);
    }
    return fixed;
  }

  /** Returns the variables whose values an operator takes as keywords, and so cannot bind. */
  public static List<Var> keywords(Op op) {
    List<Var> found = new ArrayList<>();
    for (Triple pattern :
        op instanceof OpBGP bgp ? bgp.getPattern().getList() : List.<Triple>of()) {
      if (pattern.getObject().isVariable() && pattern.getPredicate().equals(MATCHES)) {
        found.add(Var.alloc(pattern.getObject()));
      }
    }
    parts(op).forEach(part -> found.addAll(keywords(part)));
    return found;
  }

  /** Tells whether an operator has a part that expects the variables written before it. */
  public static boolean dependsOnOrder(Op op) {
    return op instanceof OpPropFunc
        || op instanceof OpService
        || Iterables.any(parts(op), Join::dependsOnOrder);
  }

  static List<Op> parts(Op op) {
    if (op instanceof Op2 both) {
      return List.of(both.getLeft(), both.getRight());
    }
    return op instanceof OpN many
        ? many.getElements()
        : op instanceof Op1 one ? List.of(one.getSubOp()) : List.of();
  }
}
