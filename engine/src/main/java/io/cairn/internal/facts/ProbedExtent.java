package io.cairn.internal.facts;

import io.cairn.internal.index.store.DerivedCache;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Probes until that has cost as much as building the whole set would, and builds it then. */
public final class ProbedExtent implements Extent {
  /** What it costs to start probing, in members that could be listed in that time. */
  private static final int START_COST = 256;

  /** What is known of a set so far. Threads that race lose no more than a count. */
  private static final class Progress {
    volatile long estimate = -1;
    long spent;

    Progress(long spent) {
      this.spent = Math.max(0, spent);
    }
  }

  private record Probing(Object key) {}

  private final Progress progress;
  private final LongSupplier estimator;
  private final Supplier<RoaringBitmap> builder;
  private final UnaryOperator<RoaringBitmap> probe;
  private long spent;
  private @Nullable RoaringBitmap built;

  ProbedExtent(
      LongSupplier estimator, Supplier<RoaringBitmap> builder, UnaryOperator<RoaringBitmap> probe) {
    this(new Progress(0), estimator, builder, probe);
  }

  private ProbedExtent(
      Progress progress,
      LongSupplier estimator,
      Supplier<RoaringBitmap> builder,
      UnaryOperator<RoaringBitmap> probe) {
    this.progress = progress;
    this.estimator = estimator;
    this.builder = builder;
    this.probe = probe;
  }

  /**
   * Returns an extent that queries share. Their probes add up, across commits too, so that many
   * selective queries build the set as one broad one would.
   */
  public static Extent shared(
      KeptSet set, LongSupplier estimator, Supplier<RoaringBitmap> builder) {
    RoaringBitmap kept = set.find();
    if (kept != null) {
      return Extent.of(kept);
    }
    // Under a key of its own, or a mere probe would displace a set that another view has built.
    Object key = new Probing(set.key());
    DerivedCache.Entry earlier = set.cache().peek(key);
    Progress progress =
        set.cache()
            .get(
                key,
                set.inputs(),
                Progress.class,
                () -> new Progress(earlier == null ? 0 : ((Progress) earlier.value()).spent),
                unused -> 0);
    return new ProbedExtent(progress, estimator, () -> set.keep(builder.get()), set.probe());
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
    if (built == null) {
      built = builder.get();
      progress.spent = 0;
    }
    return built;
  }

  @Override
  public RoaringBitmap among(RoaringBitmap candidates) {
    long cost = candidates.getLongCardinality() * PROBE_COST;
    if (built == null && Math.max(spent, progress.spent) + cost < estimate()) {
      spent += cost + START_COST;
      progress.spent += cost + START_COST;
      return probe.apply(candidates);
    }
    // Only this query tries. If it runs out of time, the others go on probing.
    progress.spent = built == null ? Long.MIN_VALUE : progress.spent;
    return RoaringBitmap.and(all(), candidates);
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
