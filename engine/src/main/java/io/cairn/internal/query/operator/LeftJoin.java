package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** OPTIONAL: yields each row's matches in an operand, or the row itself if it has none. */
public final class LeftJoin implements Operator {
  private final Operator operand;
  private final Tags tags;
  private final int[] slots;
  private final BitSet kept;

  /** Makes a join that takes {@code slots} from the matches. */
  public LeftJoin(Operator operand, Tags tags, int[] slots, BitSet kept) {
    this.operand = operand;
    this.tags = tags;
    this.slots = slots;
    this.kept = kept;
  }

  @Override
  public Batches apply(Batch input) {
    Batches matches = operand.apply(tags.tagged(input));
    Extensions out = new Extensions(input, slots, kept);
    return new Batches() {
      private int unanswered;
      private boolean hasEnded;

      @Override
      public @Nullable Batch next() {
        if (out.size() == 0 && !hasEnded) {
          Batch batch = matches.next();
          hasEnded = batch == null;
          for (int row = 0; batch != null && row < batch.size(); row++) {
            int origin = tags.of(batch, row);
            passUpTo(origin);
            unanswered = origin + 1;
            add(batch, row, origin);
          }
          passUpTo(hasEnded ? input.size() : 0);
        }
        return out.take();
      }

      private void passUpTo(int end) {
        for (; unanswered < end; unanswered++) {
          add(input, unanswered, unanswered);
        }
      }

      private void add(Batch source, int row, int origin) {
        for (int i = 0; i < slots.length; i++) {
          out.column(i).add(source.column(slots[i])[row]);
        }
        out.add(origin, 1);
      }
    };
  }
}
