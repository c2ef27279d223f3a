package io.cairn.internal.query.operator;

import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.Ids;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.binding.BindingFactory;

/** Has Jena run what has no counterpart here, such as a property function, one row at a time. */
public final class JenaCall extends NestedLoop {
  private final Terms terms;
  private final Function<Binding, Iterator<Binding>> call;
  private final List<Var> variables;
  private final int[] slots;
  private Binding given = BindingFactory.root();
  private Iterator<Binding> matches = Collections.emptyIterator();

  /** Makes a step for a call that may read or bind some variables, which have these slots. */
  public JenaCall(
      Terms terms,
      Function<Binding, Iterator<Binding>> call,
      List<Var> variables,
      int[] slots,
      BitSet kept) {
    super(terms.reading(), slots, kept);
    this.terms = terms;
    this.call = call;
    this.variables = variables;
    this.slots = slots;
  }

  @Override
  void open(Batch input, int row) {
    BindingBuilder solution = Binding.builder();
    for (int i = 0; i < slots.length; i++) {
      long id = input.column(slots[i])[row];
      if (id != Ids.UNBOUND) {
        solution.add(variables.get(i), terms.node(id));
      }
    }
    Iter.close(matches);
    given = solution.build();
    matches = call.apply(given);
  }

  @Override
  boolean extend(int row, Extensions out) {
    if (!matches.hasNext()) {
      return false;
    }
    Binding match = matches.next();
    for (int i = 0; i < slots.length; i++) {
      Node term = (given.contains(variables.get(i)) ? given : match).get(variables.get(i));
      out.column(i).add(term == null ? Ids.UNBOUND : terms.id(term));
    }
    out.add(row, 1);
    return true;
  }
}
