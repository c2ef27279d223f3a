package io.cairn.internal.query.plan;

import com.google.common.collect.Iterators;
import java.util.Iterator;
import java.util.function.BiConsumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBase;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.jspecify.annotations.Nullable;

/** A solution that needs no view. All rows of a result share one array of variables. */
final class DecodedRow extends BindingBase {
  private final Var[] variables;
  private final @Nullable Node[] nodes;

  /** Makes a row, in which a variable with no node is not bound. */
  DecodedRow(Var[] variables, @Nullable Node[] nodes) {
    super(null);
    this.variables = variables;
    this.nodes = nodes;
  }

  @Override
  protected Iterator<Var> vars1() {
    return Iterators.filter(Iterators.forArray(variables), this::contains1);
  }

  @Override
  protected void forEach1(BiConsumer<Var, Node> action) {
    for (int i = 0; i < variables.length; i++) {
      if (nodes[i] != null) {
        action.accept(variables[i], nodes[i]);
      }
    }
  }

  @Override
  protected int size1() {
    int size = 0;
    for (Node node : nodes) {
      size += node == null ? 0 : 1;
    }
    return size;
  }

  @Override
  protected boolean isEmpty1() {
    return size1() == 0;
  }

  @Override
  protected boolean contains1(Var variable) {
    return get1(variable) != null;
  }

  /** A caller mostly has the very same instance of a variable. */
  @SuppressWarnings("ReferenceEquality")
  @Override
  protected @Nullable Node get1(Var variable) {
    for (int i = 0; i < variables.length; i++) {
      if (variables[i] == variable) {
        return nodes[i];
      }
    }
    for (int i = 0; i < variables.length; i++) {
      if (variables[i].equals(variable)) {
        return nodes[i];
      }
    }
    return null;
  }

  @Override
  protected Binding detachWithNewParent(@Nullable Binding newParent) {
    BindingBuilder copy = Binding.builder(newParent);
    forEach(copy::add);
    return copy.build();
  }
}
