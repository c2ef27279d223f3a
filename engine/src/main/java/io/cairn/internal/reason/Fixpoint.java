package io.cairn.internal.reason;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.ontology.Condition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.roaringbitmap.RoaringBitmap;

/**
 * The least sets that satisfy some goals which depend on each other. Both ways of finding them
 * start from nothing and only add what a rule derives, so a cycle of statements never supports
 * itself.
 */
final class Fixpoint {
  /** How many probes a question may take before working out the whole sets is the better bet. */
  private static final long MIN_PROBE_BUDGET = 20_000;

  private final RuleProgram program;
  private final Set<Goal> goals;
  private final Interpretation outer;
  private final Function<Goal, Extent> otherGoals;
  private final ReadContext reading;
  private final Map<Goal, RoaringBitmap> known = new HashMap<>();
  private final Map<Goal, RoaringBitmap> asked = new HashMap<>();
  private long probeBudget;
  private boolean complete;

  Fixpoint(
      RuleProgram program,
      Set<Goal> goals,
      Interpretation outer,
      Function<Goal, Extent> otherGoals,
      ReadContext reading) {
    this.program = program;
    this.goals = goals;
    this.outer = outer;
    this.otherGoals = otherGoals;
    this.reading = reading;
    this.probeBudget = Math.max(MIN_PROBE_BUDGET, reading.view().numberLimit() / Extent.PROBE_COST);
  }

  /** Returns a goal's whole set, semi-naively: each round looks only at what the last one found. */
  RoaringBitmap all(Goal wanted) {
    if (!complete) {
      known.clear();
      Map<Goal, RoaringBitmap> found = round(now -> goal -> now.definition(goal).all());
      while (found.values().stream().anyMatch(fresh -> !fresh.isEmpty())) {
        Map<Goal, RoaringBitmap> last = found;
        found = round(now -> goal -> Extents.or(gains(goal.bodies, now, last)).all());
      }
      complete = true;
    }
    return setOf(known, wanted);
  }

  private Map<Goal, RoaringBitmap> round(
      Function<Interpretation, Function<Goal, RoaringBitmap>> step) {
    reading.tick();
    Function<Goal, RoaringBitmap> derive =
        step.apply(interpret(goal -> Extent.of(setOf(known, goal))));
    Map<Goal, RoaringBitmap> found = new HashMap<>();
    goals.forEach(
        goal -> found.put(goal, RoaringBitmap.andNot(derive.apply(goal), setOf(known, goal))));
    found.forEach((goal, fresh) -> setOf(known, goal).or(fresh));
    return found;
  }

  private List<Extent> gains(
      List<Condition> conditions, Interpretation now, Map<Goal, RoaringBitmap> last) {
    List<Extent> gains = new ArrayList<>();
    conditions.forEach(condition -> gains.add(gain(condition, now, last)));
    return gains;
  }

  /** Returns at least those that meet a condition now and did not before the last round. */
  private Extent gain(Condition condition, Interpretation now, Map<Goal, RoaringBitmap> last) {
    if (!program.dependsOn(condition, goals)) {
      return Extent.EMPTY;
    } else if (condition instanceof Condition.Member member) {
      return Extent.of(Objects.requireNonNull(last.get(program.goal(member.concept()))));
    } else if (condition instanceof Condition.Or or) {
      return Extents.or(gains(or.parts(), now, last));
    } else if (condition instanceof Condition.And and) {
      return Extents.and(List.of(Extents.or(gains(and.parts(), now, last)), now.extent(and)));
    } else if (condition instanceof Condition.Some some
        && !program.dependsOn(some.role().relation(), goals)) {
      return Extents.some(outer.role(some.role()), gain(some.filler(), now, last));
    }
    return now.extent(condition);
  }

  /**
   * Returns the candidates that are in a goal's set. It tries the rules on them, notes whom those
   * ask about in turn, and repeats until neither the questions nor the answers grow.
   */
  RoaringBitmap among(Goal wanted, RoaringBitmap candidates) {
    asked.clear();
    asked.put(wanted, candidates.clone());
    for (long before = -1; !complete && probeBudget > 0 && before != progress(); ) {
      before = progress();
      Interpretation now = interpret(Question::new);
      for (Goal goal : goals) {
        reading.tick();
        RoaringBitmap open = RoaringBitmap.andNot(setOf(asked, goal), setOf(known, goal));
        probeBudget -= 1 + open.getLongCardinality();
        setOf(known, goal).or(now.definition(goal).among(open));
      }
    }
    return RoaringBitmap.and(candidates, probeBudget > 0 ? setOf(known, wanted) : all(wanted));
  }

  private long progress() {
    return goals.stream()
        .mapToLong(
            goal ->
                setOf(asked, goal).getLongCardinality() + setOf(known, goal).getLongCardinality())
        .sum();
  }

  /** A goal as the rules see it while it is being asked about: what is known so far. */
  private final class Question implements Extent {
    private final Goal goal;

    Question(Goal goal) {
      this.goal = goal;
    }

    @Override
    public long estimate() {
      return reading.view().numberLimit(); // so that it is probed rather than built
    }

    @Override
    public RoaringBitmap all() {
      probeBudget = 0;
      return setOf(known, goal).clone();
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      setOf(asked, goal).or(candidates);
      return RoaringBitmap.and(setOf(known, goal), candidates);
    }
  }

  private Interpretation interpret(Function<Goal, Extent> ownGoals) {
    return outer.with(goal -> (goals.contains(goal) ? ownGoals : otherGoals).apply(goal));
  }

  private static RoaringBitmap setOf(Map<Goal, RoaringBitmap> sets, Goal goal) {
    return sets.computeIfAbsent(goal, unused -> new RoaringBitmap());
  }
}
