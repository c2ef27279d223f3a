package io.cairn.internal.eval;

import io.cairn.internal.facts.Extent;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Binds a variable to each member of a set. */
final class Scan extends Step {
  private final int slot;
  private final Extent extent;
  private @Nullable RoaringBitmap members;
  private @Nullable IntIterator each;

  Scan(Link link, int slot, Extent extent) {
    super(link);
    this.slot = slot;
    this.extent = extent;
  }

  @Override
  void open() {
    if (members == null) {
      members = extent.all();
    }
    each = members.getIntIterator();
  }

  @Override
  boolean advance() {
    if (each == null || !each.hasNext()) {
      return false;
    }
    row.values[slot] = each.next();
    return true;
  }
}
