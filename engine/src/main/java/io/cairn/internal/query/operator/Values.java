package io.cairn.internal.query.operator;

import com.google.common.collect.Iterators;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.Ids;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;

/** VALUES: yields some solutions that are given as terms. It takes no input. */
@SuppressWarnings("ArrayRecordComponent")
public record Values(
    Terms terms, Supplier<Iterator<Binding>> solutions, List<Var> variables, int[] slots)
    implements Operator {
  @Override
  public Batches apply(Batch unused) {
    Iterator<List<Binding>> parts = Iterators.partition(solutions.get(), Batch.MAX_ROWS);
    return () -> parts.hasNext() ? encode(terms, parts.next(), variables, slots) : null;
  }

  /** Returns some solutions as a batch, with each variable in its slot. */
  public static Batch encode(Terms terms, List<Binding> rows, List<Var> variables, int[] slots) {
    Batch batch = new Batch(new long[0][], rows.size());
    for (int i = 0; i < variables.size(); i++) {
      long[] ids = new long[rows.size()];
      for (int row = 0; row < ids.length; row++) {
        terms.reading().tick();
        Node term = rows.get(row).get(variables.get(i));
        ids[row] = term == null ? Ids.UNBOUND : terms.id(term);
      }
      batch = batch.with(slots[i], ids);
    }
    return batch;
  }
}
