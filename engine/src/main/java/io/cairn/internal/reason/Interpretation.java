package io.cairn.internal.reason;

import static io.cairn.internal.facts.DerivedRelations.once;
import static io.cairn.internal.facts.DerivedRelations.repeated;

import com.google.common.collect.Iterables;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.DerivedRelations;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/**
 * Reads rules as set operations, given the sets of the goals that they mention: a domain is the
 * subjects of a relation, an existential restriction is one expansion, a chain is a walk.
 */
final class Interpretation {
  private final RuleProgram program;
  private final BaseFacts given;
  private final ReadContext reading;
  private final Function<Goal, Extent> goals;
  private final Map<Node, Relation> relations = new HashMap<>();

  Interpretation(RuleProgram program, BaseFacts given, Function<Goal, Extent> goals) {
    this.program = program;
    this.given = given;
    this.reading = given.reading();
    this.goals = goals;
  }

  /** Returns the same reading of the rules with other sets for the goals. */
  Interpretation with(Function<Goal, Extent> otherGoals) {
    return new Interpretation(program, given, otherGoals);
  }

  /** Returns what a goal's types and rules yield in one step. The rules are read only if needed. */
  Extent definition(Goal goal) {
    Extent stated = given.anyConcept(program.types(goal, reading));
    if (goal.bodies.isEmpty()) {
      return stated;
    }
    return Extents.or(List.of(stated, Extents.lazy(() -> Extents.or(extents(goal.bodies)))));
  }

  private List<Extent> extents(List<Condition> conditions) {
    List<Extent> extents = new ArrayList<>();
    conditions.forEach(condition -> extents.add(extent(condition)));
    return extents;
  }

  /** Returns those that meet a condition: by the statements here, or as other shards have told. */
  Extent extent(Condition condition) {
    RoaringBitmap imported = reading.view().imports().set(condition);
    return imported == null
        ? read(condition)
        : Extents.or(List.of(Extent.of(imported), read(condition)));
  }

  private Extent read(Condition condition) {
    if (condition instanceof Condition.Member member) {
      return goals.apply(program.goal(member.concept()));
    } else if (condition instanceof Condition.Is is) {
      return individual(is.individual());
    } else if (condition instanceof Condition.And and) {
      return Extents.and(extents(and.parts()));
    } else if (condition instanceof Condition.Or or) {
      return Extents.or(extents(or.parts()));
    } else if (condition instanceof Condition.Some some) {
      Relation role = role(some.role());
      return role.size() == 0 ? Extent.EMPTY : Extents.some(role, extent(some.filler()));
    } else if (condition instanceof Condition.Any any) {
      Relation role = role(any.role());
      Extent related = role.size() == 0 ? Extent.EMPTY : role.sources();
      return any.role().inverted()
          ? related
          : Extents.or(List.of(related, attribute(any.role().relation()).subjects()));
    } else if (condition instanceof Condition.HasLiteral has) {
      return attribute(has.relation()).subjects(has.literal());
    }
    Condition.HasDatatype has = (Condition.HasDatatype) condition;
    Attribute attribute = attribute(has.relation());
    String datatype = has.datatype().getURI();
    UnaryOperator<RoaringBitmap> probe =
        some ->
            reading.filter(
                some,
                subject ->
                    Iterables.any(
                        attribute.values(subject),
                        value -> value.getLiteralDatatypeURI().equals(datatype)));
    return Extent.of(attribute::size, () -> probe.apply(attribute.subjects().all()), probe);
  }

  private Extent individual(Node individual) {
    return given.withAliases(
        Extent.of(RoaringBitmap.bitmapOf(program.number(individual, reading))));
  }

  Attribute attribute(Node relation) {
    List<Attribute> parts = new ArrayList<>();
    for (Role sub : program.subRoles(relation)) {
      if (!sub.inverted()) {
        parts.add(given.attribute(program.number(sub.relation(), reading)));
        for (ValueRule rule : program.valueRules(sub.relation())) {
          if (rule.value().isLiteral() && !rule.role().inverted()) {
            parts.add(new InferredAttributes.Fixed(goals.apply(program.goal(rule)), rule.value()));
          }
        }
      }
    }
    return InferredAttributes.union(parts);
  }

  Relation role(Role role) {
    return oriented(relation(role.relation()), role.inverted());
  }

  Relation relation(Node relation) {
    Relation known = relations.get(relation);
    if (known == null) {
      known = build(program.definition(relation));
      relations.put(relation, known);
    }
    return known;
  }

  private Relation build(RelationDefinition definition) {
    List<Relation> base = walks(definition.base);
    for (Role role : definition.stated) {
      addStated(role, base);
    }
    Relation step = DerivedRelations.union(reading, base);
    if (!definition.before.isEmpty() || !definition.after.isEmpty()) {
      step =
          DerivedRelations.walk(
              reading,
              List.of(
                  repeated(DerivedRelations.union(reading, walks(definition.before))),
                  once(step),
                  repeated(DerivedRelations.union(reading, walks(definition.after)))));
    }
    return definition.transitive ? DerivedRelations.oneOrMore(reading, step) : step;
  }

  private List<Relation> walks(List<List<Role>> chains) {
    List<Relation> walks = new ArrayList<>();
    for (List<Role> chain : chains) {
      walks.add(walk(chain));
    }
    return walks;
  }

  private void addStated(Role role, List<Relation> parts) {
    parts.add(oriented(given.relation(program.number(role.relation(), reading)), role.inverted()));
    for (ValueRule rule : program.valueRules(role.relation())) {
      if (!rule.value().isLiteral()) {
        Relation pairs =
            new CrossProduct(reading, goals.apply(program.goal(rule)), individual(rule.value()));
        parts.add(oriented(pairs, role.inverted() != rule.role().inverted()));
      }
    }
  }

  private Relation walk(List<Role> chain) {
    List<DerivedRelations.Step> steps = new ArrayList<>();
    chain.forEach(role -> steps.add(once(role(role))));
    return DerivedRelations.walk(reading, steps);
  }

  private static Relation oriented(Relation relation, boolean inverted) {
    return inverted ? relation.inverse() : relation;
  }
}
