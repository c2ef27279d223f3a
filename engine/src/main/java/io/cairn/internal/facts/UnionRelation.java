package io.cairn.internal.facts;

import com.google.common.collect.Iterables;
import io.cairn.internal.index.store.Neighbours;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The pairs of any of several relations. */
final class UnionRelation extends Relation {
  private final List<Relation> parts;
  private final long size;
  private @Nullable Extent sources;

  UnionRelation(ReadContext reading, List<Relation> parts) {
    super(reading);
    this.parts = parts;
    long sum = 0;
    for (Relation part : parts) {
      sum += part.size();
    }
    this.size = sum;
  }

  private <T> List<T> each(Function<Relation, T> aspect) {
    List<T> all = new ArrayList<>(parts.size());
    for (Relation part : parts) {
      all.add(aspect.apply(part));
    }
    return all;
  }

  @Override
  protected Relation invert() {
    return new UnionRelation(reading, each(Relation::inverse));
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public long degree(int source) {
    reading.tick();
    long degree = 0;
    for (Relation part : parts) {
      degree += part.degree(source);
    }
    return degree;
  }

  @Override
  public Neighbours targets(int source) {
    Neighbours all = Neighbours.NONE;
    for (Relation part : parts) {
      all = all.union(part.targets(source));
    }
    return all;
  }

  @Override
  public Extent sources() {
    if (sources == null) {
      sources = Extents.or(each(Relation::sources));
    }
    return sources;
  }

  @Override
  public boolean holds(int source, int target) {
    return Iterables.any(parts, part -> part.holds(source, target));
  }

  @Override
  public Extent targetsOf(int source) {
    return Extents.or(each(part -> part.targetsOf(source)));
  }

  @Override
  public RoaringBitmap expand(RoaringBitmap from) {
    RoaringBitmap reached = new RoaringBitmap();
    for (Relation part : parts) {
      reached.or(part.expand(part.sourcesAmong(from)));
    }
    return reached;
  }

  @Override
  public RoaringBitmap reaching(RoaringBitmap candidates, RoaringBitmap wanted) {
    RoaringBitmap open = candidates;
    for (Relation part : parts) {
      open = RoaringBitmap.andNot(open, part.reaching(part.sourcesAmong(open), wanted));
    }
    return RoaringBitmap.andNot(candidates, open);
  }
}
