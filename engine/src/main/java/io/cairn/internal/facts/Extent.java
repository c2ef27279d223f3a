package io.cairn.internal.facts;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.roaringbitmap.RoaringBitmap;

/**
 * A set of individuals that has not been worked out yet: it can be built whole, or probed from the
 * other side of a join. No one may change a bitmap that goes in or comes out.
 */
public interface Extent {
  /** How many members can be listed in the time that one candidate is probed. */
  int PROBE_COST = 8;

  Extent EMPTY = of(new RoaringBitmap());

  /** Returns about how many members there are, from counts that are at hand. */
  long estimate();

  RoaringBitmap all();

  /** Returns the candidates that are members, at a cost that follows the smaller of the two. */
  RoaringBitmap among(RoaringBitmap candidates);

  /**
   * Returns the members, of which those in {@code known} may be left out. That spares a union the
   * rules that would only derive again what is asserted.
   */
  default RoaringBitmap beyond(RoaringBitmap known) {
    return all();
  }

  /** Tells whether {@link #all} is at hand, and so costs next to nothing. */
  default boolean isBuilt() {
    return false;
  }

  default boolean contains(int candidate) {
    return !among(RoaringBitmap.bitmapOf(candidate)).isEmpty();
  }

  static Extent of(RoaringBitmap members) {
    return new Extent() {
      @Override
      public long estimate() {
        return members.getLongCardinality();
      }

      @Override
      public RoaringBitmap all() {
        return members;
      }

      @Override
      public RoaringBitmap among(RoaringBitmap candidates) {
        return RoaringBitmap.and(members, candidates);
      }

      @Override
      public boolean contains(int candidate) {
        return members.contains(candidate);
      }

      @Override
      public boolean isBuilt() {
        return true;
      }
    };
  }

  /** Returns an extent that probes few candidates, and is built, once, for many. */
  static Extent of(
      LongSupplier estimate, Supplier<RoaringBitmap> all, UnaryOperator<RoaringBitmap> probe) {
    return new ProbedExtent(estimate, all, probe);
  }
}
