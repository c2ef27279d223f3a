package io.cairn.internal.query.sparql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpModifier;
import org.apache.jena.sparql.algebra.op.OpN;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;

/**
 * Orders the operands of a join, each of which is fed the solutions of those before it. The order
 * within a basic graph pattern is the planner's, which has the counts.
 */
final class JoinOrder {
  /** What comes next, best first. Among equals it is the one that was written first. */
  private enum Rank {
    /** Values or a sub-select: it is computed whole anyway, and so may as well narrow the rest. */
    CLOSED,
    CONNECTED,
    /** It has a constant to start from. */
    ANCHORED,
    LOOSE,
    LOOSE_PATH,
    LACKS_KEYWORDS
  }

  private JoinOrder() {}

  static List<Op> of(List<Op> operands, Set<Var> given) {
    if (operands.stream().anyMatch(JoinOrder::dependsOnOrder)) {
      return operands;
    }
    List<Op> open = new ArrayList<>(operands);
    List<Op> ordered = new ArrayList<>();
    Set<Var> bound = new HashSet<>(given);
    while (!open.isEmpty()) {
      List<Rank> ranks = open.stream().map(op -> rank(op, bound)).toList();
      Op next = open.remove(ranks.indexOf(Collections.min(ranks)));
      ordered.add(next);
      bound.addAll(OpVars.visibleVars(next));
    }
    return ordered;
  }

  /** Tells whether an operand has a part that expects the variables written before it. */
  static boolean dependsOnOrder(Op op) {
    if (op instanceof OpPropFunc || op instanceof OpService) {
      return true;
    }
    if (op instanceof Op2 both) {
      return dependsOnOrder(both.getLeft()) || dependsOnOrder(both.getRight());
    }
    return op instanceof OpN many
        ? many.getElements().stream().anyMatch(JoinOrder::dependsOnOrder)
        : op instanceof Op1 one && dependsOnOrder(one.getSubOp());
  }

  private static Rank rank(Op op, Set<Var> bound) {
    boolean connected = !Collections.disjoint(OpVars.visibleVars(op), bound);
    if (!bound.containsAll(Variables.ofKeywords(op))) {
      return Rank.LACKS_KEYWORDS;
    }
    if (isClosed(op)) {
      return connected || bound.isEmpty() ? Rank.CLOSED : Rank.ANCHORED;
    }
    if (connected) {
      return Rank.CONNECTED;
    }
    if (isAnchored(op)) {
      return Rank.ANCHORED;
    }
    return op instanceof OpPath ? Rank.LOOSE_PATH : Rank.LOOSE;
  }

  private static boolean isClosed(Op op) {
    if (op instanceof OpProject || op instanceof OpExtend || op instanceof OpFilter) {
      return isClosed(((Op1) op).getSubOp());
    }
    return op instanceof OpTable || op instanceof OpModifier || op instanceof OpGroup;
  }

  private static boolean isAnchored(Op op) {
    if (op instanceof OpBGP bgp) {
      return bgp.getPattern().getList().stream()
          .anyMatch(
              triple ->
                  triple.getSubject().isConcrete()
                      || (triple.getObject().isConcrete()
                          && !triple.getPredicate().equals(RDF.Nodes.type)));
    }
    if (op instanceof OpPath path) {
      return path.getTriplePath().getSubject().isConcrete()
          || path.getTriplePath().getObject().isConcrete();
    }
    if (op instanceof Op2 both) {
      return isAnchored(both.getLeft())
          && (!(op instanceof OpUnion) || isAnchored(both.getRight()));
    }
    return op instanceof OpN many
        ? many.getElements().stream().anyMatch(part -> isClosed(part) || isAnchored(part))
        : op instanceof Op1 one && isAnchored(one.getSubOp());
  }
}
