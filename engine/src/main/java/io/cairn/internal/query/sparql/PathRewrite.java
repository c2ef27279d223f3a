package io.cairn.internal.query.sparql;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarAlloc;
import org.apache.jena.sparql.expr.E_NotOneOf;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.path.P_Alt;
import org.apache.jena.sparql.path.P_Inverse;
import org.apache.jena.sparql.path.P_NegPropSet;
import org.apache.jena.sparql.path.P_Path0;
import org.apache.jena.sparql.path.P_Seq;
import org.apache.jena.sparql.path.Path;

/** Turns property paths into patterns, joins and unions, until only their closures are left. */
final class PathRewrite extends TransformCopy {
  private final VarAlloc hidden = new VarAlloc(ARQConstants.allocPathVariables);

  @Override
  public Op transform(OpPath op) {
    TriplePath path = op.getTriplePath();
    return expand(path.getSubject(), path.getPath(), path.getObject());
  }

  private Op expand(Node from, Path path, Node to) {
    if (path instanceof P_Path0 link) {
      return link.isForward()
          ? pattern(from, link.getNode(), to)
          : pattern(to, link.getNode(), from);
    }
    if (path instanceof P_Inverse inverse) {
      return expand(to, inverse.getSubPath(), from);
    }
    if (path instanceof P_Seq both) {
      Var middle = hidden.allocVar();
      return OpSequence.create(
          expand(from, both.getLeft(), middle), expand(middle, both.getRight(), to));
    }
    if (path instanceof P_Alt either) {
      return OpUnion.create(
          expand(from, either.getLeft(), to), expand(from, either.getRight(), to));
    }
    if (path instanceof P_NegPropSet excluded) {
      Op forward = anyBut(from, excluded.getFwdNodes(), to);
      Op backward = anyBut(to, excluded.getBwdNodes(), from);
      if (excluded.getBwdNodes().isEmpty()) {
        return forward;
      }
      return excluded.getFwdNodes().isEmpty() ? backward : OpUnion.create(forward, backward);
    }
    return new OpPath(new TriplePath(from, path, to));
  }

  private Op anyBut(Node subject, List<Node> excluded, Node object) {
    Var predicate = hidden.allocVar();
    ExprList others = new ExprList();
    excluded.forEach(iri -> others.add(NodeValue.makeNode(iri)));
    return OpFilter.filter(
        new E_NotOneOf(new ExprVar(predicate), others), pattern(subject, predicate, object));
  }

  private static Op pattern(Node subject, Node predicate, Node object) {
    BasicPattern pattern = new BasicPattern();
    pattern.add(Triple.create(subject, predicate, object));
    return new OpBGP(pattern);
  }
}
