package io.cairn.internal.facts;

import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.index.store.SetBuilder;
import io.cairn.internal.rdf.value.IdList;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Pairs of individuals, read in one direction: from sources to targets. */
public abstract class Relation {
  protected final ReadContext reading;
  private @Nullable Relation inverse;
  private double fanOut = -1;

  protected Relation(ReadContext reading) {
    this.reading = reading;
  }

  /** Makes the same pairs, read the other way. It is called once at most. */
  protected abstract Relation invert();

  public final ReadContext reading() {
    return reading;
  }

  public final Relation inverse() {
    if (inverse == null) {
      inverse = invert();
      inverse.inverse = this;
    }
    return inverse;
  }

  /** Returns about how many pairs there are; 0 only if there is none. */
  public abstract long size();

  /** Returns about how many targets a source has, without listing them; 0 only if it has none. */
  public abstract long degree(int source);

  /** Returns the targets of a source, each once. */
  public abstract Neighbours targets(int source);

  /** Appends the targets of a source, each once. Sources in ascending order are fastest. */
  public void ids(int source, IdList into) {
    Neighbours targets = targets(source);
    for (int i = 0; i < targets.size(); i++) {
      into.add(targets.get(i));
    }
  }

  /**
   * Does as {@link #ids} does for as many of the sources from an index on as it has a quicker way
   * for, and notes in {@code ends} where the targets of each end. Returns the index of the next.
   */
  public int readRun(long[] sources, int from, int to, IdList into, int[] ends) {
    return from;
  }

  /** Returns those that have a target. */
  public abstract Extent sources();

  /**
   * Returns at least those that have a target, where that is cheaper to list than exactly those.
   */
  public Extent possibleSources() {
    return sources();
  }

  public boolean holds(int source, int target) {
    return degree(source) <= inverse().degree(target)
        ? targets(source).contains(target)
        : inverse().targets(target).contains(source);
  }

  /** The paper's relation expansion: returns the targets of a set of sources. */
  public RoaringBitmap expand(RoaringBitmap sources) {
    SetBuilder reached = reading.newSet();
    for (IntIterator each = sources.getIntIterator(); each.hasNext(); ) {
      reading.tick();
      reached.add(targets(each.next()));
    }
    return reached.build();
  }

  /** Returns the candidates with a target in {@code wanted}, by probing from the candidates. */
  public RoaringBitmap reaching(RoaringBitmap candidates, RoaringBitmap wanted) {
    return reading.filter(candidates, candidate -> targets(candidate).intersects(wanted));
  }

  /** Returns the targets of one source, as a set. */
  public Extent targetsOf(int source) {
    RoaringBitmap single = RoaringBitmap.bitmapOf(source);
    return Extent.of(
        () -> degree(source), () -> expand(single), some -> inverse().reaching(some, single));
  }

  /** Narrows a set to at least its sources, where there are few enough for that to save probes. */
  final RoaringBitmap sourcesAmong(RoaringBitmap set) {
    return sources().estimate() < set.getLongCardinality()
        ? RoaringBitmap.and(set, sources().all())
        : set;
  }

  /** Returns how many targets a source has on average. */
  public final double fanOut() {
    if (fanOut < 0) {
      fanOut = (double) size() / Math.max(1, sources().estimate());
    }
    return fanOut;
  }

  /** Returns about what it costs to expand a set, from the real degrees of a sample of it. */
  public final double expansionCost(RoaringBitmap sources) {
    int count = sources.getCardinality();
    int samples = Math.min(count, 8);
    double degrees = 0;
    for (int i = 0; i < samples; i++) {
      degrees += degree(sources.select((int) ((2L * i + 1) * count / (2L * samples))));
    }
    return count * (Extent.PROBE_COST + degrees / Math.max(1, samples));
  }
}
