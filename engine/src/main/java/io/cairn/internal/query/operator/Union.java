package io.cairn.internal.query.operator;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.query.batch.Batch;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * UNION: feeds a batch to each branch, and merges their results by the rows that they came from.
 */
public final class Union implements Operator {
  private final List<Operator> branches;
  private final Tags tags;
  private final int[] slots;
  private final BitSet kept;

  /** Makes a union that takes {@code slots} from the branches. */
  public Union(List<Operator> branches, Tags tags, int[] slots, BitSet kept) {
    this.branches = branches;
    this.tags = tags;
    this.slots = slots;
    this.kept = kept;
  }

  /** The results of one branch, and the row that is next. */
  private final class Branch {
    final Operator operator;
    @Nullable Batches batches;
    @Nullable Batch batch;
    int row;

    Branch(Operator operator) {
      this.operator = operator;
    }

    /** Returns the input row that the next result extends, or one beyond all at the end. */
    int origin(Batch tagged) {
      if (batches == null || (batch != null && row == batch.size())) {
        batches = batches == null ? operator.apply(tagged) : batches;
        batch = batches.next();
        row = 0;
      }
      return batch == null ? Integer.MAX_VALUE : tags.of(batch, row);
    }

    /** Moves the results of one input row that are at hand. */
    void move(int origin, Extensions out) {
      Batch source = requireNonNull(batch);
      int from = row;
      while (row < source.size() && tags.of(source, row) == origin) {
        row++;
      }
      for (int i = 0; i < slots.length; i++) {
        long[] ids = source.column(slots[i]);
        for (int at = from; at < row; at++) {
          out.column(i).add(ids[at]);
        }
      }
      out.add(origin, row - from);
    }

    boolean isSpent() {
      return batch != null && row == batch.size();
    }
  }

  @Override
  public Batches apply(Batch input) {
    Batch tagged = tags.tagged(input);
    Branch[] open = branches.stream().map(Branch::new).toArray(Branch[]::new);
    Extensions out = new Extensions(input, slots, kept);
    return new Batches() {
      private int origin;
      private int branch;

      @Override
      public @Nullable Batch next() {
        // It returns before it asks a branch for more, so that a limit stops the work early.
        for (boolean goesOn = out.size() == 0; goesOn && origin < input.size(); ) {
          if (open[branch].origin(tagged) == origin) {
            open[branch].move(origin, out);
            goesOn = !open[branch].isSpent() && out.size() < Batch.MAX_ROWS;
          } else if (++branch == open.length) {
            branch = 0;
            origin++;
          }
        }
        return out.take();
      }
    };
  }
}
