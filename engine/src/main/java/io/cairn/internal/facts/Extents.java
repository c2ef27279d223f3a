package io.cairn.internal.facts;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.roaringbitmap.RoaringBitmap;

/**
 * The paper's bottom-up evaluation: concept constraints and relation expansions, composed into a
 * tree. Each node builds its set from the smallest part and probes the others from that.
 */
public final class Extents {
  private Extents() {}

  /** Returns the intersection of one extent or more. */
  public static Extent and(List<Extent> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<Extent> sorted = new ArrayList<>(parts);
    sorted.sort((a, b) -> Long.compare(a.estimate(), b.estimate()));
    return new And(sorted);
  }

  public static Extent or(List<Extent> parts) {
    return parts.size() == 1 ? parts.get(0) : new Or(parts);
  }

  /** Returns an extent that is put together only when it is first used. */
  public static Extent lazy(Supplier<Extent> maker) {
    return new Lazy(Suppliers.memoize(maker::get));
  }

  /** Returns the members of {@code universe}, from which all candidates come, outside a set. */
  public static Extent not(Extent excluded, Extent universe) {
    return new Not(excluded, universe);
  }

  /**
   * Returns at least {@link #some}. It works out the filler's part, but drops candidates only where
   * that is much cheaper than following the relation from them, as the caller will do next.
   */
  public static Extent perhapsSome(Relation relation, Extent filler) {
    return new PerhapsSome(relation, filler);
  }

  /** Returns the sources of a relation that have a target in {@code filler}. */
  public static Extent some(Relation relation, Extent filler) {
    long reached = (long) Math.ceil(filler.estimate() * relation.inverse().fanOut());
    return new Some(relation, filler, Math.min(relation.sources().estimate(), reached));
  }

  /**
   * Returns the candidates with a target in {@code wanted}, from the side where that is cheaper.
   */
  public static RoaringBitmap semiJoin(
      RoaringBitmap candidates, Relation relation, RoaringBitmap wanted) {
    // Weighing the sides looks at eight members of each.
    return candidates.cardinalityExceeds(16)
            && relation.inverse().expansionCost(wanted) < relation.expansionCost(candidates)
        ? RoaringBitmap.and(candidates, relation.inverse().expand(wanted))
        : relation.reaching(candidates, wanted);
  }

  private record Lazy(Supplier<Extent> extent) implements Extent {
    @Override
    public long estimate() {
      return extent.get().estimate();
    }

    @Override
    public RoaringBitmap all() {
      return extent.get().all();
    }

    @Override
    public RoaringBitmap beyond(RoaringBitmap known) {
      return extent.get().beyond(known);
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      return extent.get().among(candidates);
    }
  }

  private record And(List<Extent> smallestFirst) implements Extent {
    @Override
    public long estimate() {
      return smallestFirst.get(0).estimate();
    }

    @Override
    public RoaringBitmap all() {
      return narrow(smallestFirst.get(0).all(), 1);
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      return narrow(candidates, 0);
    }

    @Override
    public RoaringBitmap beyond(RoaringBitmap known) {
      return narrow(RoaringBitmap.andNot(smallestFirst.get(0).beyond(known), known), 1);
    }

    @Override
    public boolean isBuilt() {
      return Iterables.all(smallestFirst, Extent::isBuilt);
    }

    private RoaringBitmap narrow(RoaringBitmap candidates, int from) {
      RoaringBitmap left = candidates;
      for (int i = from; i < smallestFirst.size() && !left.isEmpty(); i++) {
        left = smallestFirst.get(i).among(left);
      }
      return left;
    }
  }

  private record Or(List<Extent> parts) implements Extent {
    @Override
    public long estimate() {
      long sum = 0;
      for (Extent part : parts) {
        sum += part.estimate();
      }
      return sum;
    }

    @Override
    public RoaringBitmap all() {
      return beyond(new RoaringBitmap());
    }

    @Override
    public RoaringBitmap beyond(RoaringBitmap known) {
      RoaringBitmap found = known.clone();
      for (Extent part : parts) {
        found.or(part.beyond(found));
      }
      found.andNot(known);
      return found;
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      RoaringBitmap open = candidates;
      for (int i = 0; i < parts.size() && !open.isEmpty(); i++) {
        open = RoaringBitmap.andNot(open, parts.get(i).among(open));
      }
      return RoaringBitmap.andNot(candidates, open);
    }
  }

  private record Not(Extent excluded, Extent universe) implements Extent {
    @Override
    public long estimate() {
      return universe.estimate();
    }

    @Override
    public RoaringBitmap all() {
      return among(universe.all());
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      return RoaringBitmap.andNot(candidates, excluded.among(candidates));
    }
  }

  private record PerhapsSome(Relation relation, Extent filler) implements Extent {
    @Override
    public long estimate() {
      return relation.sources().estimate();
    }

    @Override
    public RoaringBitmap all() {
      return some(relation, filler).all();
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      double forward = relation.expansionCost(candidates);
      RoaringBitmap wanted =
          filler.isBuilt() || filler.estimate() < forward
              ? filler.all()
              : filler.among(relation.expand(candidates));
      return PROBE_COST * relation.inverse().expansionCost(wanted) < forward
          ? RoaringBitmap.and(candidates, relation.inverse().expand(wanted))
          : candidates;
    }
  }

  private record Some(Relation relation, Extent filler, long estimate) implements Extent {
    @Override
    public RoaringBitmap all() {
      Extent targets = relation.inverse().sources();
      return relation
          .inverse()
          .expand(
              targets.estimate() < filler.estimate() ? filler.among(targets.all()) : filler.all());
    }

    @Override
    public RoaringBitmap beyond(RoaringBitmap known) {
      if (known.getLongCardinality() < estimate / 2) {
        return all();
      }
      return among(RoaringBitmap.andNot(relation.sources().all(), known));
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      boolean builds =
          filler.isBuilt() || filler.estimate() < relation.expansionCost(candidates) / PROBE_COST;
      RoaringBitmap wanted = builds ? filler.all() : filler.among(relation.expand(candidates));
      return wanted.isEmpty() ? wanted : semiJoin(candidates, relation, wanted);
    }
  }
}
