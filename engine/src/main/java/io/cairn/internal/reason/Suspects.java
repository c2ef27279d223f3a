package io.cairn.internal.reason;

import io.cairn.internal.facts.ChangedStatements;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds at least those for whom some changed statements can change what the rules entail.
 *
 * <p>Whatever holds of an individual in one state and not in the other rests on a walk from it that
 * meets a changed statement. The part of that walk before the first such statement is in both
 * states. So it is enough to walk back from the changes, in the one state that is at hand. Only
 * stated relations are read, so no rule is applied on the way.
 */
final class Suspects {
  private final RuleProgram program;
  private final BaseFacts given;
  private final ReadContext reading;
  private final ChangedStatements changed;
  private final Map<Goal, RoaringBitmap> found = new HashMap<>();
  private final Set<Goal> visited = new HashSet<>();
  private boolean hasGrown;

  /** How many more individuals may be reached. Below 0 the search has given up. */
  private double budget;

  Suspects(RuleProgram program, BaseFacts given, ChangedStatements changed, long most) {
    this.program = program;
    this.given = given;
    this.reading = given.reading();
    this.changed = changed;
    // If others have become the same, any statement may hold of anyone new.
    this.budget =
        program.aliasInputs(reading).stream().anyMatch(changed::touches)
            ? -1
            : (double) Extent.PROBE_COST * most;
  }

  /** Returns those who may have joined or left a goal's set, or null if they are too many. */
  @Nullable RoaringBitmap of(Goal goal) {
    return settled(goal, () -> members(goal));
  }

  /** Returns those whom a role may lead to other targets, or null if they are too many. */
  @Nullable RoaringBitmap of(Role role) {
    return settled(role.relation(), () -> sources(role, new RoaringBitmap()));
  }

  /** Returns some individuals and their aliases, or null if those may have changed. */
  @Nullable RoaringBitmap asStated(RoaringBitmap individuals) {
    return budget < 0 ? null : withAliases(individuals);
  }

  private @Nullable RoaringBitmap settled(Object start, Supplier<RoaringBitmap> search) {
    RoaringBitmap suspects;
    do {
      hasGrown = false;
      visited.clear();
      suspects = search.get();
    } while (hasGrown && budget >= 0 && program.isRecursive(start));
    return budget < 0 ? null : suspects;
  }

  private RoaringBitmap members(Goal goal) {
    RoaringBitmap known = found.computeIfAbsent(goal, unused -> new RoaringBitmap());
    if (budget >= 0 && visited.add(goal)) {
      reading.tick();
      RoaringBitmap more =
          withAliases(
              changed.ends(
                  reading.view().typeRelation(), false, program.types(goal, reading)::contains));
      for (Condition body : goal.bodies) {
        more = RoaringBitmap.or(more, meeting(body));
      }
      hasGrown |= !known.contains(more);
      known.or(more);
    }
    return known;
  }

  private RoaringBitmap meeting(Condition condition) {
    if (condition instanceof Condition.Member member) {
      return members(program.goal(member.concept()));
    } else if (condition instanceof Condition.And and) {
      return meetingAny(and.parts());
    } else if (condition instanceof Condition.Or or) {
      return meetingAny(or.parts());
    } else if (condition instanceof Condition.Some some) {
      return sources(some.role(), meeting(some.filler()));
    } else if (condition instanceof Condition.Any any) {
      return sources(any.role(), new RoaringBitmap());
    } else if (condition instanceof Condition.HasLiteral has) {
      return sources(new Role(has.relation(), false), new RoaringBitmap());
    } else if (condition instanceof Condition.HasDatatype has) {
      return sources(new Role(has.relation(), false), new RoaringBitmap());
    }
    return new RoaringBitmap();
  }

  private RoaringBitmap meetingAny(List<Condition> parts) {
    RoaringBitmap suspects = new RoaringBitmap();
    parts.forEach(part -> suspects.or(meeting(part)));
    return suspects;
  }

  /** Returns those whom a role may lead to other targets than before, or leads to some suspects. */
  private RoaringBitmap sources(Role role, RoaringBitmap targets) {
    RuleProgram.Steps steps = program.steps(role);
    RoaringBitmap sources = back(steps, targets);
    for (Role step : steps.roles()) {
      int relation = program.number(step.relation(), reading);
      if (changed.touches(relation)) {
        sources.or(changed.sources(relation, step.inverted()));
      }
      for (ValueRule rule : program.valueRules(step.relation())) {
        RoaringBitmap members = members(program.goal(rule));
        if (step.inverted() == rule.role().inverted()) {
          sources.or(members);
        } else if (!members.isEmpty()) {
          sources.or(value(rule));
          budget = rule.value().isLiteral() ? -1 : budget; // a literal has no number to be named by
        }
      }
    }
    RoaringBitmap reached = withAliases(sources).clone();
    for (RoaringBitmap fresh = reached; steps.repeats() && !fresh.isEmpty(); reached.or(fresh)) {
      fresh = RoaringBitmap.andNot(back(steps, fresh), reached);
    }
    return reached;
  }

  /** Returns those from whom one step leads to some targets. */
  private RoaringBitmap back(RuleProgram.Steps steps, RoaringBitmap targets) {
    RoaringBitmap sources = new RoaringBitmap();
    for (Role step : targets.isEmpty() ? Set.<Role>of() : steps.roles()) {
      Relation stated = given.relation(program.number(step.relation(), reading));
      Relation backwards = step.inverted() ? stated : stated.inverse();
      RoaringBitmap known = targets.selectRange(0, reading.view().numberLimit());
      budget -= stated.size() == 0 ? 0 : backwards.expansionCost(known);
      if (budget >= 0) {
        sources.or(backwards.expand(known));
      }
      for (ValueRule rule : program.valueRules(step.relation())) {
        if (step.inverted() != rule.role().inverted()) {
          sources.or(value(rule));
        } else if (RoaringBitmap.intersects(value(rule), targets)) {
          budget = -1; // it leads there from the whole of a set
        }
      }
    }
    return budget < 0 ? new RoaringBitmap() : sources;
  }

  private RoaringBitmap value(ValueRule rule) {
    return rule.value().isLiteral()
        ? new RoaringBitmap()
        : withAliases(RoaringBitmap.bitmapOf(program.number(rule.value(), reading)));
  }

  private RoaringBitmap withAliases(RoaringBitmap individuals) {
    return individuals.isEmpty() ? individuals : given.withAliases(Extent.of(individuals)).all();
  }
}
