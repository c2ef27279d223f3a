package io.cairn.internal.query.operator;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.query.batch.Batch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Operators in a row, each of which is fed the results of the one before. A batch goes all the way
 * through before the next is made, so a limit stops the work early. There is no recursion, and so
 * no bound on their number.
 */
public final class Pipeline implements Operator {
  private final ReadContext reading;
  private final Operator[] steps;

  private Pipeline(ReadContext reading, List<Operator> steps) {
    this.reading = reading;
    this.steps = steps.toArray(new Operator[0]);
  }

  public static Operator of(ReadContext reading, List<Operator> steps) {
    if (steps.isEmpty()) {
      return Batches::of;
    }
    return steps.size() == 1 ? steps.get(0) : new Pipeline(reading, steps);
  }

  @Override
  public Batches apply(Batch input) {
    Batches[] open = new Batches[steps.length + 1];
    open[0] = Batches.of(input);
    return new Batches() {
      private int depth;

      @Override
      public @Nullable Batch next() {
        while (depth >= 0) {
          Batch batch = open[depth].next();
          if (batch == null) {
            open[depth--] = Batches.NONE;
          } else if (depth == steps.length) {
            return batch;
          } else {
            reading.tick();
            open[depth + 1] = steps[depth].apply(batch);
            depth++;
          }
        }
        return null;
      }
    };
  }
}
