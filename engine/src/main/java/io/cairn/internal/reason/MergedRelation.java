package io.cairn.internal.reason;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.store.Neighbours;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** A relation that holds of all who are the same as its sources, and likewise of its targets. */
final class MergedRelation extends Relation {
  /** A group this large works out its targets once, and not once for each of its members. */
  static final int LARGE_GROUP = 16;

  private final Relation stated;
  private final Relation sameSources;
  private final Relation sameTargets;
  private final Map<Integer, Neighbours> byGroup = new HashMap<>();
  private @Nullable Extent sources;

  MergedRelation(Relation sameSources, Relation stated, Relation sameTargets) {
    super(stated.reading());
    this.stated = stated;
    this.sameSources = sameSources;
    this.sameTargets = sameTargets;
  }

  @Override
  protected Relation invert() {
    return new MergedRelation(sameTargets, stated.inverse(), sameSources);
  }

  @Override
  public long size() {
    return stated.size();
  }

  @Override
  public long degree(int source) {
    return stated.degree(source) + sameSources.degree(source);
  }

  @Override
  public Neighbours targets(int source) {
    Neighbours group = sameSources.targets(source);
    return group.size() < LARGE_GROUP
        ? find(source)
        : byGroup.computeIfAbsent(group.get(0), this::find);
  }

  private Neighbours find(int source) {
    return Neighbours.of(expand(RoaringBitmap.bitmapOf(source)));
  }

  @Override
  public Extent sources() {
    if (sources == null) {
      sources = SameAsClosure.lift(stated.sources(), sameSources);
    }
    return sources;
  }

  @Override
  public RoaringBitmap expand(RoaringBitmap from) {
    return close(stated.expand(close(from, sameSources)), sameTargets);
  }

  @Override
  public RoaringBitmap reaching(RoaringBitmap candidates, RoaringBitmap wanted) {
    RoaringBitmap found =
        stated.reaching(close(candidates, sameSources), close(wanted, sameTargets));
    return RoaringBitmap.and(candidates, close(found, sameSources));
  }

  private static RoaringBitmap close(RoaringBitmap set, Relation same) {
    return same.size() == 0 ? set : RoaringBitmap.or(set, same.expand(set));
  }
}
