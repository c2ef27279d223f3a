package io.cairn.internal.reason;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.store.Neighbours;
import org.roaringbitmap.RoaringBitmap;

/** Every member of one set, paired with every member of another: what a value rule states. */
final class CrossProduct extends Relation {
  private final Extent from;
  private final Extent to;

  CrossProduct(ReadContext reading, Extent from, Extent to) {
    super(reading);
    this.from = from;
    this.to = to;
  }

  @Override
  protected Relation invert() {
    return new CrossProduct(reading, to, from);
  }

  @Override
  public long size() {
    return Math.max(1, Math.max(from.estimate(), to.estimate()));
  }

  @Override
  public long degree(int source) {
    return from.contains(source) ? Math.max(1, to.estimate()) : 0;
  }

  @Override
  public Neighbours targets(int source) {
    return from.contains(source) ? Neighbours.of(to.all()) : Neighbours.NONE;
  }

  @Override
  public Extent sources() {
    return Extent.of(
        from::estimate,
        () -> ifAny(to.all(), from.all()),
        some -> ifAny(to.all(), from.among(some)));
  }

  @Override
  public boolean holds(int source, int target) {
    return from.contains(source) && to.contains(target);
  }

  @Override
  public RoaringBitmap expand(RoaringBitmap sources) {
    return from.among(sources).isEmpty() ? new RoaringBitmap() : to.all();
  }

  @Override
  public RoaringBitmap reaching(RoaringBitmap candidates, RoaringBitmap wanted) {
    return to.among(wanted).isEmpty() ? new RoaringBitmap() : from.among(candidates);
  }

  private static RoaringBitmap ifAny(RoaringBitmap other, RoaringBitmap result) {
    return other.isEmpty() ? other : result;
  }
}
