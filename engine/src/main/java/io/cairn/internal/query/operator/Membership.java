package io.cairn.internal.query.operator;

import com.google.common.base.Suppliers;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.store.SetBuilder;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.expr.Condition;
import io.cairn.internal.rdf.value.Ids;
import java.util.function.Supplier;
import org.roaringbitmap.RoaringBitmap;

/** The conditions that keep the rows whose individual is in a set. */
public final class Membership {
  /**
   * From so many rows on it pays to intersect the parts of a set that are at hand, once for all
   * batches.
   */
  private static final int MANY_ROWS = 256;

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
  public static Condition surviving(ReadContext reading, int slot, Extent reduction) {
    Supplier<RoaringBitmap> whole = Suppliers.memoize(reduction::all);
    return (rows, passed) -> {
      if (rows.size() >= MANY_ROWS && reduction.isBuilt()) {
        return select(rows, slot, whole.get(), passed);
      }
      long[] ids = rows.column(slot);
      SetBuilder candidates = reading.newSet();
      for (int row = 0; row < rows.size(); row++) {
        if (row == 0 || ids[row] != ids[row - 1]) {
          candidates.add((int) ids[row]);
        }
      }
      return select(rows, slot, reduction.among(candidates.build()), passed);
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
