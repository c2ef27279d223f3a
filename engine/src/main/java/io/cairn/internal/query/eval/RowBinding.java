package io.cairn.internal.query.eval;

import com.google.common.collect.Iterators;
import io.cairn.internal.index.store.Dictionary;
import java.util.Iterator;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBase;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A solution whose terms are decoded when they are read, so that a count or a filter pays only for
 * what it looks at. It needs its view to be open until it has been detached.
 */
final class RowBinding extends BindingBase implements Numbered {
  private final Var[] variables;
  private final Dictionary[] dictionaries;
  private final int[] numbers;
  private final @Nullable Node[] nodes;

  RowBinding(
      Binding parent,
      Var[] variables,
      Dictionary[] dictionaries,
      int[] numbers,
      @Nullable Node[] nodes) {
    super(parent.isEmpty() ? null : parent);
    this.variables = variables;
    this.dictionaries = dictionaries;
    this.numbers = numbers;
    this.nodes = nodes;
  }

  private int indexOf(Var variable) {
    return DecodedRow.indexOf(variables, variable);
  }

  private Node node(int index) {
    Node node = nodes[index];
    if (node == null) {
      node = dictionaries[index].node(numbers[index]);
      nodes[index] = node;
    }
    return node;
  }

  @Override
  public int number(Var variable) {
    int index = indexOf(variable);
    return index < 0 ? Numbered.of(parent, variable) : numbers[index];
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
    return indexOf(variable) >= 0;
  }

  @Override
  protected @Nullable Node get1(Var variable) {
    int index = indexOf(variable);
    return index < 0 ? null : node(index);
  }

  @Override
  protected Binding detachWithOriginalParent() {
    return detachWithNewParent(parent);
  }

  @Override
  protected Binding detachWithNewParent(@Nullable Binding newParent) {
    BindingBuilder copy = Binding.builder(newParent);
    for (int i = 0; i < variables.length; i++) {
      copy.add(variables[i], node(i));
    }
    return copy.build();
  }
}
