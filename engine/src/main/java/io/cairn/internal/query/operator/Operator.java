package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.expr.Condition;
import java.util.BitSet;

/**
 * A step of a plan. It joins each row of a batch with its part of the query, and yields the results
 * in the order of those rows. Rows with the same origin may come in any order.
 *
 * <p>An operator belongs to one execution and keeps its cursors and tables from batch to batch. It
 * works on one batch at a time: applying it again ends the results of the batch before.
 */
public interface Operator {
  Operator NOTHING = input -> Batches.NONE;

  Batches apply(Batch input);

  /** Returns an operator that keeps the rows that meet a condition. */
  static Operator filter(Condition condition) {
    return input -> {
      int[] passed = new int[input.size()];
      return Batches.of(input.select(passed, condition.select(input, passed)));
    };
  }

  /** Returns an operator that drops all columns but some. */
  static Operator project(BitSet kept) {
    return input -> Batches.of(input.only(kept));
  }

  /** Returns this operator, with its rows and its time going to a node of the plan. */
  default Operator reportingTo(Plan node) {
    if (node == Plan.OFF) {
      return this;
    }
    return input -> {
      node.produced(0);
      Batches output = node.timed(() -> apply(input));
      return () -> {
        Batch batch = node.timed(output::next);
        node.produced(batch == null ? 0 : batch.size());
        return batch;
      };
    };
  }
}
