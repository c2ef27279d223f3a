package io.cairn.internal.reason;

import com.google.common.collect.Sets;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.index.store.SetBuilder;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.roaringbitmap.RoaringBitmap;

/** A small relation on the heap, which all threads may read. */
final class PairTable {
  private record Side(Map<Integer, Neighbours> targets, RoaringBitmap sources) {
    static Side of(Map<Integer, Neighbours> targets) {
      RoaringBitmap sources = new RoaringBitmap();
      targets.keySet().forEach(sources::add);
      return new Side(targets, sources);
    }
  }

  private final Side forward;
  private final Side backward;
  private final long size;

  private PairTable(Side forward, Side backward) {
    this.forward = forward;
    this.backward = backward;
    this.size = forward.targets.values().stream().mapToLong(Neighbours::size).sum();
  }

  /** Returns a relation that is its own inverse. Sources may share their list of targets. */
  static PairTable symmetric(Map<Integer, Neighbours> targets) {
    Side side = Side.of(targets);
    return new PairTable(side, side);
  }

  /** Gathers pairs. */
  static final class Builder {
    private final Map<Integer, RoaringBitmap> forward = new HashMap<>();
    private final Map<Integer, RoaringBitmap> backward = new HashMap<>();

    void add(int source, int target) {
      forward.computeIfAbsent(source, unused -> new RoaringBitmap()).add(target);
      backward.computeIfAbsent(target, unused -> new RoaringBitmap()).add(source);
    }

    PairTable build() {
      return new PairTable(side(forward), side(backward));
    }

    private static Side side(Map<Integer, RoaringBitmap> sets) {
      Map<Integer, Neighbours> lists = new HashMap<>();
      sets.forEach((source, targets) -> lists.put(source, Neighbours.of(targets)));
      return Side.of(lists);
    }
  }

  RoaringBitmap sources() {
    return forward.sources;
  }

  RoaringBitmap targets() {
    return backward.sources;
  }

  Relation asRelation(ReadContext reading) {
    return new View(reading, forward, backward);
  }

  private final class View extends Relation {
    private final Side side;
    private final Side other;

    View(ReadContext reading, Side side, Side other) {
      super(reading);
      this.side = side;
      this.other = other;
    }

    @Override
    protected Relation invert() {
      return new View(reading, other, side);
    }

    @Override
    public long size() {
      return size;
    }

    @Override
    public long degree(int source) {
      return targets(source).size();
    }

    @Override
    public Neighbours targets(int source) {
      return side.targets.getOrDefault(source, Neighbours.NONE);
    }

    @Override
    public Extent sources() {
      return Extent.of(side.sources);
    }

    @Override
    public RoaringBitmap expand(RoaringBitmap from) {
      Set<Neighbours> seen = Sets.newIdentityHashSet(); // those that are the same share a list
      SetBuilder reached = reading.newSet();
      for (int source : RoaringBitmap.and(from, side.sources)) {
        reading.tick();
        if (seen.add(targets(source))) {
          reached.add(targets(source));
        }
      }
      return reached.build();
    }
  }
}
