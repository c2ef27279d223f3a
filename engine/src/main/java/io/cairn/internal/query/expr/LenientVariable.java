package io.cairn.internal.query.expr;

import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;

/** A variable whose value may be a literal that Jena fails to read, such as a long fraction. */
final class LenientVariable extends ExprVar {
  LenientVariable(Var variable) {
    super(variable);
  }

  @Override
  public NodeValue eval(Binding row, FunctionEnv environment) {
    Node term = row.get(varNode);
    return term == null ? super.eval(row, environment) : StandardFunctions.nodeValue(term);
  }
}
