package io.cairn.internal.query.operator;

import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.expr.Expression;
import io.cairn.internal.rdf.value.Ids;
import java.util.Arrays;

/**
 * BIND: gives a variable the value of an expression. A row that has the variable already stays only
 * if the values agree.
 */
public record Bind(Terms terms, int slot, Expression expression) implements Operator {
  @Override
  public Batches apply(Batch input) {
    long[] values = expression.evaluate(input);
    if (!input.has(slot)) {
      return Batches.of(input.with(slot, values));
    }
    long[] merged = Arrays.copyOf(input.column(slot), input.size());
    int[] passed = new int[input.size()];
    int count = 0;
    for (int row = 0; row < merged.length; row++) {
      if (merged[row] == Ids.UNBOUND) {
        merged[row] = values[row];
      }
      if (values[row] == Ids.UNBOUND || terms.areSame(merged[row], values[row])) {
        passed[count++] = row;
      }
    }
    return Batches.of(input.with(slot, merged).select(passed, count));
  }
}
