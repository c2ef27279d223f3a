package io.cairn.internal.query.eval;

import com.google.common.collect.Iterators;
import java.util.Iterator;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBase;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.jspecify.annotations.Nullable;

/** A solution that needs no view. All rows of a result share one array of variables. */
final class DecodedRow extends BindingBase {
  private final Var[] variables;
  private final Node[] nodes;

  DecodedRow(Var[] variables, Node[] nodes) {
    super(null);
    this.variables = variables;
    this.nodes = nodes;
  }

  /** Returns the place of a variable, or -1. A caller mostly has the very same instance. */
  @SuppressWarnings("ReferenceEquality")
  static int indexOf(Var[] variables, Var variable) {
    for (int i = 0; i < variables.length; i++) {
      if (variables[i] == variable) {
        return i;
      }
    }
    for (int i = 0; i < variables.length; i++) {
      if (variables[i].equals(variable)) {
        return i;
      }
    }
    return -1;
  }

  @Override
  protected Iterator<Var> vars1() {
    return Iterators.forArray(variables);
  }

  @Override
  protected int size1() {
    return variables.length;
  }

  @Override
  protected boolean isEmpty1() {
    return variables.length == 0;
  }

  @Override
  protected boolean contains1(Var variable) {
    return indexOf(variables, variable) >= 0;
  }

  @Override
  protected @Nullable Node get1(Var variable) {
    int index = indexOf(variables, variable);
    return index < 0 ? null : nodes[index];
  }

  @Override
  protected Binding detachWithNewParent(@Nullable Binding newParent) {
    BindingBuilder copy = Binding.builder(newParent);
    forEach(copy::add);
    return copy.build();
  }
}
