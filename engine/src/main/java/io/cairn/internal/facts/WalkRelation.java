package io.cairn.internal.facts;

import com.google.common.collect.Lists;
import io.cairn.internal.facts.DerivedRelations.Step;
import io.cairn.internal.index.store.Neighbours;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The pairs at the ends of a walk along several steps. It moves whole sets, never single paths. */
final class WalkRelation extends Relation {
  /** What it may cost to find out, while planning, whether a walk from one source is short. */
  private static final double TRIAL_COST = 20_000;

  private final List<Step> steps;
  private final long size;
  private @Nullable Extent sources;

  WalkRelation(ReadContext reading, List<Step> steps) {
    super(reading);
    this.steps = steps;
    this.size = estimateSize(steps);
  }

  @Override
  protected Relation invert() {
    List<Step> back = new ArrayList<>();
    for (Step step : Lists.reverse(steps)) {
      back.add(new Step(step.relation().inverse(), step.repeats()));
    }
    return new WalkRelation(reading, back);
  }

  @Override
  public long size() {
    return size;
  }

  private static long estimateSize(List<Step> steps) {
    double size = 0;
    for (Step step : steps) {
      size =
          step.repeats()
              ? size + step.relation().size()
              : Math.max(size * step.relation().fanOut(), (double) step.relation().size());
    }
    return (long) Math.min(size, Integer.MAX_VALUE);
  }

  @Override
  public long degree(int source) {
    // The first step is known exactly; so is each after it while the walk may still be at home.
    double degree = 0;
    boolean atHome = true;
    for (Step step : steps) {
      double onward = step.relation().fanOut();
      degree *= step.repeats() ? 1 + onward : onward;
      degree += atHome ? (double) step.relation().degree(source) : 0;
      atHome &= step.repeats();
    }
    return (long) Math.min(Math.ceil(degree), Integer.MAX_VALUE);
  }

  @Override
  public Neighbours targets(int source) {
    return Neighbours.of(expand(RoaringBitmap.bitmapOf(source)));
  }

  /**
   * No count tells how far a repeated step leads, so this tries: it is short, or taken for vast.
   */
  @Override
  public Extent targetsOf(int source) {
    RoaringBitmap single = RoaringBitmap.bitmapOf(source);
    double[] cost = {0};
    RoaringBitmap reached = single;
    for (Step step : steps) {
      UnaryOperator<RoaringBitmap> next =
          from -> {
            cost[0] += step.relation().expansionCost(from);
            return cost[0] > TRIAL_COST ? new RoaringBitmap() : step.relation().expand(from);
          };
      reached = step.repeats() ? closure(reached, next) : next.apply(reached);
    }
    return cost[0] <= TRIAL_COST
        ? Extent.of(reached)
        : Extent.of(
            inverse().sources()::estimate,
            () -> expand(single),
            some -> inverse().reaching(some, single));
  }

  @Override
  public RoaringBitmap expand(RoaringBitmap from) {
    RoaringBitmap reached = from;
    for (Step step : steps) {
      reached = take(step, reached);
    }
    return reached;
  }

  @Override
  public RoaringBitmap reaching(RoaringBitmap candidates, RoaringBitmap wanted) {
    return reaching(steps, candidates, ends -> RoaringBitmap.and(ends, wanted));
  }

  @Override
  public Extent sources() {
    if (sources == null) {
      int last = steps.size() - 1;
      while (steps.get(last).repeats()) {
        last--;
      }
      Extent starts = steps.get(last).relation().sources();
      List<Step> before = steps.subList(0, last);
      sources =
          before.isEmpty()
              ? starts
              : Extent.of(
                  () -> Math.max(starts.estimate(), before.get(0).relation().sources().estimate()),
                  () -> new WalkRelation(reading, before).inverse().expand(starts.all()),
                  some -> reaching(before, some, starts::among));
    }
    return sources;
  }

  /** Walks forward from the candidates, keeps the good ends, and walks back within what it saw. */
  private RoaringBitmap reaching(
      List<Step> walk, RoaringBitmap candidates, UnaryOperator<RoaringBitmap> goodEnds) {
    List<RoaringBitmap> seen = new ArrayList<>(List.of(candidates));
    for (Step step : walk) {
      seen.add(take(step, seen.get(seen.size() - 1)));
    }
    RoaringBitmap good = goodEnds.apply(seen.get(walk.size()));
    for (int i = walk.size() - 1; i >= 0; i--) {
      Relation relation = walk.get(i).relation();
      RoaringBitmap passed = seen.get(i + 1);
      good =
          walk.get(i).repeats()
              ? RoaringBitmap.and(
                  seen.get(i), closure(good, fresh -> Extents.semiJoin(passed, relation, fresh)))
              : Extents.semiJoin(seen.get(i), relation, good);
    }
    return good;
  }

  private RoaringBitmap take(Step step, RoaringBitmap from) {
    return step.repeats() ? closure(from, step.relation()::expand) : step.relation().expand(from);
  }

  private RoaringBitmap closure(RoaringBitmap start, UnaryOperator<RoaringBitmap> next) {
    RoaringBitmap reached = start.clone();
    for (RoaringBitmap fresh = start; !fresh.isEmpty(); reached.or(fresh)) {
      reading.tick();
      fresh = RoaringBitmap.andNot(next.apply(fresh), reached);
    }
    return reached;
  }
}
