package io.cairn.internal.facts;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Probes until that has cost as much as building the whole set would, and builds it then. */
public final class ProbedExtent implements Extent {
  /** What it costs to start probing, in members that could be listed in that time. */
  private static final int START_COST = 256;

  /**
   * What is known of a set so far. Queries may share it, so that many selective ones build the set
   * as one broad one would. Threads that race lose no more than a count.
   */
  public static final class Progress {
    private volatile long estimate = -1;
    private volatile @Nullable RoaringBitmap built;
    private long spent;

    /** Returns the members, if they have been worked out. */
    public @Nullable RoaringBitmap built() {
      return built;
    }
  }

  private final Progress progress;
  private final LongSupplier estimator;
  private final Supplier<RoaringBitmap> builder;
  private final UnaryOperator<RoaringBitmap> probe;

  public ProbedExtent(
      Progress progress,
      LongSupplier estimator,
      Supplier<RoaringBitmap> builder,
      UnaryOperator<RoaringBitmap> probe) {
    this.progress = progress;
    this.estimator = estimator;
    this.builder = builder;
    this.probe = probe;
  }

  @Override
  public long estimate() {
    long estimate = progress.estimate;
    if (estimate < 0) {
      estimate = estimator.getAsLong();
      progress.estimate = estimate;
    }
    return estimate;
  }

  @Override
  public RoaringBitmap all() {
    RoaringBitmap built = progress.built;
    if (built == null) {
      built = builder.get();
      progress.built = built;
    }
    return built;
  }

  @Override
  public RoaringBitmap among(RoaringBitmap candidates) {
    long spent = progress.spent + candidates.getLongCardinality() * PROBE_COST;
    if (isBuilt() || spent >= estimate()) {
      return RoaringBitmap.and(all(), candidates);
    }
    progress.spent = spent + START_COST;
    return probe.apply(candidates);
  }

  @Override
  public boolean isBuilt() {
    return progress.built != null;
  }

  @Override
  public boolean contains(int candidate) {
    RoaringBitmap built = progress.built;
    return built != null ? built.contains(candidate) : Extent.super.contains(candidate);
  }
}
