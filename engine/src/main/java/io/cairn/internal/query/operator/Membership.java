package io.cairn.internal.query.operator;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.store.SetBuilder;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.expr.Condition;
import io.cairn.internal.rdf.value.Ids;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.roaringbitmap.RoaringBitmap;

/** The conditions that keep the rows whose individual is in a set. */
public final class Membership {
  private Membership() {}

  /** Keeps the rows in which a variable is an individual of the index. */
  public static Condition ofIndex(int slot) {
    return (rows, passed) -> {
      long[] ids = rows.column(slot);
      int count = 0;
      for (int row = 0; row < rows.size(); row++) {
        passed[count] = row;
        count += Ids.isIndividual(ids[row]) ? 1 : 0;
      }
      return count;
    };
  }

  public static Condition of(int slot, Supplier<RoaringBitmap> set) {
    return (rows, passed) -> select(rows, slot, set.get(), passed);
  }

  /** Keeps the rows whose individual survives a reduction of all those in its batch. */
  public static Condition surviving(
      ReadContext reading, int slot, UnaryOperator<RoaringBitmap> reduction) {
    return (rows, passed) -> {
      long[] ids = rows.column(slot);
      SetBuilder candidates = reading.newSet();
      for (int row = 0; row < rows.size(); row++) {
        if (row == 0 || ids[row] != ids[row - 1]) {
          candidates.add((int) ids[row]);
        }
      }
      return select(rows, slot, reduction.apply(candidates.build()), passed);
    };
  }

  private static int select(Batch rows, int slot, RoaringBitmap members, int[] passed) {
    long[] ids = rows.column(slot);
    int count = 0;
    for (int row = 0; row < rows.size(); row++) {
      passed[count] = row;
      count += members.contains((int) ids[row]) ? 1 : 0;
    }
    return count;
  }
}
