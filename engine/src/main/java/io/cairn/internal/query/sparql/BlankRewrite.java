package io.cairn.internal.query.sparql;

import com.google.common.base.CharMatcher;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.TransformCopy;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.core.BasicPattern;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;

/**
 * Keeps the blank nodes of a sub-select's patterns hidden from {@code DISTINCT *}. A hidden
 * variable is known by the start of its name, and scoping puts its own mark in front of that.
 */
final class BlankRewrite extends TransformCopy {
  private static final CharMatcher SCOPE = CharMatcher.anyOf(ARQConstants.allocVarScopeHiding);

  @Override
  public Op transform(OpBGP bgp) {
    BasicPattern pattern = new BasicPattern();
    bgp.getPattern().forEach(triple -> pattern.add(hidden(triple)));
    return new OpBGP(pattern);
  }

  @Override
  public Op transform(OpPath op) {
    TriplePath path = op.getTriplePath();
    return new OpPath(
        new TriplePath(hidden(path.getSubject()), path.getPath(), hidden(path.getObject())));
  }

  private static Triple hidden(Triple triple) {
    return Triple.create(
        hidden(triple.getSubject()), triple.getPredicate(), hidden(triple.getObject()));
  }

  private static Node hidden(Node term) {
    if (term.isTripleTerm()) {
      return NodeFactory.createTripleTerm(hidden(term.getTriple()));
    }
    return Var.isRenamedVar(term) && Var.isBlankNodeVarName(SCOPE.trimLeadingFrom(term.getName()))
        ? Var.alloc(ARQConstants.allocVarAnonMarker + term.getName())
        : term;
  }
}
