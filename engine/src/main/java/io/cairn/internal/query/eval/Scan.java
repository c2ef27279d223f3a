package io.cairn.internal.query.eval;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Binds a variable to each member of a set that meets some constraints. Those are tried on slices
 * of the set, which start small and grow as the batches of {@link Reduce} do.
 */
final class Scan extends Step {
  private final int slot;
  private final Extent extent;
  private final @Nullable Extent constraints;

  /** What is left of the slices so far, for every row of the stage before. */
  private final List<RoaringBitmap> slices = new ArrayList<>();

  private @Nullable RoaringBitmap members;
  private int size;
  private int sliced;
  private int sliceSize = Reduce.FIRST_BATCH;
  private int nextSlice;
  private @Nullable IntIterator each;

  Scan(Link link, int slot, Extent extent, List<Extent> constraints) {
    super(link);
    this.slot = slot;
    this.extent = extent;
    this.constraints = constraints.isEmpty() ? null : Extents.and(constraints);
  }

  @Override
  void open() {
    if (members == null) {
      members = extent.all();
      size = members.getCardinality();
    }
    nextSlice = 0;
    each = null;
  }

  @Override
  boolean advance() {
    while (each == null || !each.hasNext()) {
      if (nextSlice == slices.size()) {
        if (sliced == size) {
          return false;
        }
        slices.add(slice(requireNonNull(members)));
      }
      each = slices.get(nextSlice++).getIntIterator();
    }
    row.values[slot] = each.next();
    return true;
  }

  private RoaringBitmap slice(RoaringBitmap all) {
    int from = sliced;
    sliced = constraints == null ? size : Math.min(size, from + sliceSize);
    sliceSize = Reduce.after(sliceSize);
    RoaringBitmap slice =
        sliced - from == size
            ? all
            : all.selectRange(all.select(from), all.select(sliced - 1) + 1L);
    return constraints == null ? slice : constraints.among(slice);
  }
}
