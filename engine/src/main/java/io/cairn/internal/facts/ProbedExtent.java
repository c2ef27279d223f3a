package io.cairn.internal.facts;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Probes until that has cost as much as building the whole set would, and builds it then. */
final class ProbedExtent implements Extent {
  private final LongSupplier estimator;
  private final Supplier<RoaringBitmap> builder;
  private final UnaryOperator<RoaringBitmap> probe;
  private long estimate = -1;
  private long probed;
  private @Nullable RoaringBitmap built;

  ProbedExtent(
      LongSupplier estimator, Supplier<RoaringBitmap> builder, UnaryOperator<RoaringBitmap> probe) {
    this.estimator = estimator;
    this.builder = builder;
    this.probe = probe;
  }

  @Override
  public long estimate() {
    if (estimate < 0) {
      estimate = estimator.getAsLong();
    }
    return estimate;
  }

  @Override
  public RoaringBitmap all() {
    if (built == null) {
      built = builder.get();
    }
    return built;
  }

  @Override
  public RoaringBitmap among(RoaringBitmap candidates) {
    probed += candidates.getLongCardinality();
    return built == null && probed * PROBE_COST < estimate()
        ? probe.apply(candidates)
        : RoaringBitmap.and(all(), candidates);
  }

  @Override
  public boolean isBuilt() {
    return built != null;
  }

  @Override
  public boolean contains(int candidate) {
    return built != null ? built.contains(candidate) : Extent.super.contains(candidate);
  }
}
