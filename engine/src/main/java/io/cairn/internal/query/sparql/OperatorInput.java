package io.cairn.internal.query.sparql;

import java.util.Iterator;
import java.util.Set;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;

/**
 * Solutions on their way into an operator.
 *
 * @param variables those that any of the rows may bind
 * @param isUnit whether this is the one empty solution that an evaluation starts from
 */
record OperatorInput(Iterator<Binding> rows, Set<Var> variables, boolean isUnit) {
  /** Returns the flow of what an operator made of this one. */
  OperatorInput through(Op op, Iterator<Binding> output) {
    Set<Var> all = OpVars.visibleVars(op);
    all.addAll(variables);
    return new OperatorInput(output, all, false);
  }
}
