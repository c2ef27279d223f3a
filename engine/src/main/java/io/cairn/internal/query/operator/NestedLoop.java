package io.cairn.internal.query.operator;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.query.batch.Batch;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * An operator that extends one row after another. Its batches start small and grow, so that a limit
 * stops the work early.
 */
abstract class NestedLoop implements Operator {
  private static final int FIRST_ROWS = 64;

  final ReadContext reading;
  private final int[] slots;
  private final BitSet kept;
  private int wanted = FIRST_ROWS;

  /** Makes a loop that binds {@code slots}, and passes on those that are {@code kept}. */
  NestedLoop(ReadContext reading, int[] slots, BitSet kept) {
    this.reading = reading;
    this.slots = slots;
    this.kept = kept;
  }

  /** Starts on a batch. */
  void start(Batch input) {}

  /** Starts on a row of that batch. */
  abstract void open(Batch input, int row);

  /** Adds any number of that row's extensions, and tells whether it may have more. */
  abstract boolean extend(int row, Extensions out);

  @Override
  public final Batches apply(Batch input) {
    start(input);
    Extensions out = new Extensions(input, slots, kept);
    return new Batches() {
      private int row;
      private boolean isOpen;

      @Override
      public @Nullable Batch next() {
        if (out.size() == 0) {
          fill();
        }
        return out.take();
      }

      private void fill() {
        while (row < input.size() && out.size() < wanted) {
          reading.tick();
          if (!isOpen) {
            open(input, row);
          }
          isOpen = extend(row, out);
          row += isOpen ? 0 : 1;
        }
        wanted = Math.min(Batch.MAX_ROWS, 8 * wanted);
      }
    };
  }
}
