package io.cairn.internal.query.sparql;

import com.google.common.collect.Sets;
import io.cairn.internal.query.eval.GraphPattern;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.OpVisitorBase;
import org.apache.jena.sparql.algebra.OpWalker;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpModifier;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.algebra.walker.ExprVisitorFunction;
import org.apache.jena.sparql.algebra.walker.Walker;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprNone;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.Unstable;
import org.apache.jena.sparql.util.VarUtils;

/** What the algebra alone tells about the variables of an operator. */
final class Variables {
  private Variables() {}

  /** Returns variables that every solution binds, though perhaps not all of those. */
  static Set<Var> certain(Op op) {
    Set<Var> certain = new HashSet<>();
    if (op instanceof OpBGP || op instanceof OpPath) {
      certain.addAll(OpVars.visibleVars(op));
    } else if (op instanceof OpTable table) {
      certain.addAll(table.getTable().getVars());
      table.getTable().rows().forEachRemaining(row -> certain.removeIf(v -> !row.contains(v)));
    } else if (op instanceof OpSequence sequence) {
      sequence.getElements().forEach(operand -> certain.addAll(certain(operand)));
    } else if (op instanceof OpLeftJoin || op instanceof OpMinus) {
      return certain(((Op2) op).getLeft());
    } else if (op instanceof OpUnion union) {
      return Sets.intersection(certain(union.getLeft()), certain(union.getRight())).immutableCopy();
    } else if (op instanceof OpProject project) {
      certain.addAll(certain(project.getSubOp()));
      certain.retainAll(project.getVars());
    } else if (op instanceof OpGraph graph) {
      certain.addAll(certain(graph.getSubOp()));
      if (graph.getNode().isVariable()) {
        certain.add(Var.alloc(graph.getNode()));
      }
    } else if (op instanceof OpFilter || op instanceof OpExtend || op instanceof OpModifier) {
      return certain(((Op1) op).getSubOp());
    }
    return certain;
  }

  /** Returns the variables of expressions, with those anywhere inside their EXISTS. */
  static Set<Var> mentioned(Iterable<Expr> expressions) {
    Set<Var> found = new HashSet<>();
    for (Expr part : parts(expressions)) {
      if (part.isVariable()) {
        found.add(part.asVar());
      } else if (part instanceof ExprFunctionOp exists) {
        found.addAll(OpVars.mentionedVars(exists.getGraphPattern()));
      }
    }
    return found;
  }

  /** Tells whether expressions have the same value however often they are evaluated. */
  static boolean areStable(Iterable<Expr> expressions) {
    return parts(expressions).stream().noneMatch(Unstable.class::isInstance);
  }

  static boolean haveExists(Iterable<Expr> expressions) {
    return parts(expressions).stream().anyMatch(ExprFunctionOp.class::isInstance);
  }

  private static List<Expr> parts(Iterable<Expr> expressions) {
    List<Expr> parts = new ArrayList<>();
    ExprVisitorFunction collector =
        new ExprVisitorFunction() {
          @Override
          public void visitExprFunction(ExprFunction function) {
            parts.add(function);
          }

          @Override
          public void visit(ExprFunctionOp exists) {
            parts.add(exists);
          }

          @Override
          public void visit(ExprVar variable) {
            parts.add(variable);
          }

          @Override
          public void visit(ExprTripleTerm term) {
            Set<Var> inside = new HashSet<>();
            VarUtils.addVarsFromTriple(inside, term.getTriple());
            inside.forEach(variable -> parts.add(new ExprVar(variable)));
          }

          @Override
          public void visit(NodeValue constant) {}

          @Override
          public void visit(ExprAggregator aggregate) {}

          @Override
          public void visit(ExprNone none) {}
        };
    expressions.forEach(expression -> Walker.walk(expression, new OpVisitorBase(), collector));
    return parts;
  }

  /**
   * Tells whether feeding solutions into an operator gives what joining them with its own solutions
   * would: it must not see a value of theirs where, alone, it would have seen none.
   */
  static boolean canFeed(Op op, Set<Var> given) {
    if (op instanceof OpFilter filter) {
      return isShielded(filter.getExprs(), given, filter.getSubOp());
    }
    if (op instanceof OpExtend extend) {
      return isShielded(extend.getVarExprList().getExprs().values(), given, extend.getSubOp());
    }
    if (op instanceof OpProject project) {
      return project
          .getVars()
          .containsAll(Sets.intersection(OpVars.visibleVars(project.getSubOp()), given));
    }
    if (op instanceof OpLeftJoin optional
        && optional.getExprs() != null
        && !isShielded(optional.getExprs(), given, optional.getLeft())) {
      return false;
    }
    if (op instanceof OpLeftJoin || op instanceof OpMinus) {
      Op2 both = (Op2) op;
      return certain(both.getLeft())
          .containsAll(Sets.intersection(OpVars.visibleVars(both.getRight()), given));
    }
    return true;
  }

  private static boolean isShielded(Iterable<Expr> expressions, Set<Var> given, Op below) {
    return areStable(expressions)
        && certain(below).containsAll(Sets.intersection(mentioned(expressions), given));
  }

  /** Returns the variables whose values a pattern takes as keywords, and so cannot bind. */
  static Set<Var> ofKeywords(Op op) {
    Set<Var> found = new HashSet<>();
    OpWalker.walk(
        op,
        new OpVisitorBase() {
          @Override
          public void visit(OpBGP bgp) {
            for (Triple triple : bgp.getPattern()) {
              if (triple.getPredicate().equals(GraphPattern.MATCHES)
                  && triple.getObject().isVariable()) {
                found.add(Var.alloc(triple.getObject()));
              }
            }
          }
        });
    return found;
  }
}
