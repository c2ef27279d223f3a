package io.cairn.internal.facts;

import io.cairn.internal.index.format.Keys;
import java.util.ArrayList;
import java.util.List;

/** Relations made of others, as property hierarchies, chains and SPARQL's paths need them. */
public final class DerivedRelations {
  /** One step of a walk: a relation taken once or, if it repeats, any number of times from zero. */
  public record Step(Relation relation, boolean repeats) {}

  private DerivedRelations() {}

  public static Step once(Relation relation) {
    return new Step(relation, false);
  }

  public static Step repeated(Relation relation) {
    return new Step(relation, true);
  }

  public static Relation empty(ReadContext reading) {
    return new AssertedFacts(reading, Scope.NONE).relation(Keys.ABSENT);
  }

  public static Relation union(ReadContext reading, List<Relation> parts) {
    List<Relation> filled = new ArrayList<>(parts);
    filled.removeIf(part -> part.size() == 0);
    if (filled.isEmpty()) {
      return parts.isEmpty() ? empty(reading) : parts.get(0);
    }
    return filled.size() == 1 ? filled.get(0) : new UnionRelation(reading, filled);
  }

  /** Returns the pairs at the two ends of a walk. At least one step must not repeat. */
  public static Relation walk(ReadContext reading, List<Step> steps) {
    List<Step> needed = new ArrayList<>(steps);
    needed.removeIf(step -> step.repeats && step.relation.size() == 0);
    for (Step step : needed) {
      if (step.relation.size() == 0) {
        return step.relation;
      }
    }
    return needed.size() == 1 ? needed.get(0).relation : new WalkRelation(reading, needed);
  }

  /** Returns the transitive closure. */
  public static Relation oneOrMore(ReadContext reading, Relation relation) {
    return walk(reading, List.of(once(relation), repeated(relation)));
  }
}
