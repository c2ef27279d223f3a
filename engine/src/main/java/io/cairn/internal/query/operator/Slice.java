package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;
import org.jspecify.annotations.Nullable;

/** OFFSET and LIMIT. It asks its operand for nothing once it has all its rows. */
public record Slice(Operator operand, long offset, long limit) implements Operator {
  @Override
  public Batches apply(Batch input) {
    Batches batches = limit == 0 ? Batches.NONE : operand.apply(input);
    return new Batches() {
      private long toSkip = offset;
      private long left = limit;

      @Override
      public @Nullable Batch next() {
        Batch batch = left == 0 ? null : batches.next();
        for (; batch != null && toSkip >= batch.size(); batch = batches.next()) {
          toSkip -= batch.size();
        }
        if (batch == null) {
          return null;
        }
        int from = (int) toSkip;
        int count = (int) Math.min(left, batch.size() - from);
        toSkip = 0;
        left -= count;
        return batch.slice(from, from + count);
      }
    };
  }
}
