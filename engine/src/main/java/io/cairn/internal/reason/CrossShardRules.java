package io.cairn.internal.reason;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import io.cairn.CairnException;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet.ChainRule;
import io.cairn.internal.index.ontology.RuleSet.ValueRule;
import io.cairn.internal.index.ontology.Vocabulary;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.roaringbitmap.RoaringBitmap;

/**
 * Where the rules reach from one shard into another. A shard has the statements of its own
 * subjects, so the rules there derive only true things, but not all. They derive all that holds of
 * its own individuals once the sets that are named here have been passed around until none grows.
 */
public final class CrossShardRules {
  /**
   * A set to pass on: the members of {@code source} are imported as those of {@code key}.
   *
   * @param toAll whether an individual's home tells all shards; else all shards tell its home
   */
  public record Crossing(Condition source, Condition key, boolean toAll) implements Serializable {
    /** Returns what one shard knows of the source. */
    public RoaringBitmap members(Facts facts) {
      return facts instanceof EntailedFacts entailed
          ? entailed.meeting(source).all()
          : new RoaringBitmap();
    }
  }

  /**
   * Where the pairs of a role are found.
   *
   * @param atSource whether some are at the home of their source
   * @param atTarget whether some are at the home of their target
   * @param stored whether each one is a statement of the data
   * @param closures the transitive roles within it, whose pairs span any number of shards
   */
  public record Spread(boolean atSource, boolean atTarget, boolean stored, List<Role> closures) {
    /** That of any relation without inference. */
    public static final Spread ASSERTED = new Spread(true, false, true, List.of());

    public Spread inverse() {
      return new Spread(atTarget, atSource, stored, closures.stream().map(Role::inverse).toList());
    }
  }

  private final RuleProgram program;
  private final Set<Node> inData;
  private final Set<Node> inOntology;

  /** Takes an ontology, whether all of it applies, and the relations that the data uses. */
  public CrossShardRules(Vocabulary vocabulary, boolean full, Set<Node> inData) {
    this.program = new RuleProgram(vocabulary, full);
    this.inData = inData;
    this.inOntology =
        vocabulary.rules().assertions().stream()
            .map(Triple::getPredicate)
            .collect(ImmutableSet.toImmutableSet());
    checkArgument(!program.merges(), "a cluster takes no ontology that merges individuals");
  }

  public Spread spread(Role role) {
    if (!program.vocabulary.isRelation(role.relation())) {
      Spread own =
          new Spread(true, false, !program.vocabulary.terms().contains(role.relation()), List.of());
      return role.inverted() ? own.inverse() : own;
    }
    boolean[] sides = new boolean[2];
    boolean stored = true;
    List<Role> closures = new ArrayList<>();
    for (Role sub : program.subRoles(role.relation())) {
      boolean asserted = inOntology.contains(sub.relation());
      sides[sub.inverted() ? 1 : 0] |= asserted || inData.contains(sub.relation());
      stored &= !asserted && program.valueRules(sub.relation()).isEmpty();
      for (ValueRule rule : program.valueRules(sub.relation())) {
        sides[sub.inverted() != rule.role().inverted() ? 1 : 0] = true;
      }
      for (ChainRule rule : program.chainRules(sub.relation())) {
        if (!program.isTransitivity(rule)) {
          throw new CairnException(
              CairnException.Kind.QUERY,
              "the property chain of <"
                  + sub.relation().getURI()
                  + "> is not supported on a cluster: set the inference to hierarchy");
        }
        closures.add(sub);
      }
    }
    // The closure of the whole takes in that of each part.
    Spread spread =
        new Spread(
            sides[0],
            sides[1],
            stored,
            program.definition(role.relation()).transitive
                ? List.of(new Role(role.relation(), false))
                : closures);
    return role.inverted() ? spread.inverse() : spread;
  }

  /** Returns the relations of the ontology. */
  public Set<Node> relations() {
    return program.vocabulary.rules().superRelations().keySet();
  }

  /** Returns what must cross for the members of a concept to be known at their homes. */
  public Set<Crossing> ofConcept(Node concept) {
    return program.vocabulary.isConcept(concept) ? under(program.goal(concept)) : Set.of();
  }

  /** Does the same for the pairs of a relation, some of which rules may give to a concept. */
  public Set<Crossing> ofRelation(Node relation) {
    return program.vocabulary.isRelation(relation) ? under(relation) : Set.of();
  }

  /** Does the same for all concepts. */
  public Set<Crossing> ofAllConcepts() {
    Set<Crossing> all = new LinkedHashSet<>();
    program.vocabulary.rules().superConcepts().keySet().forEach(c -> all.addAll(ofConcept(c)));
    return all;
  }

  private Set<Crossing> under(Object start) {
    Set<Crossing> crossings = new LinkedHashSet<>();
    for (Object used : program.reach(start)) {
      if (used instanceof Condition.Any any && spread(any.role()).atTarget) {
        crossings.add(new Crossing(any, any, false));
      } else if (used instanceof Condition.Some some) {
        addStep(some, some, crossings);
        for (Role transitive : spread(some.role()).closures) {
          Condition.Some near = new Condition.Some(transitive, some.filler());
          addStep(near, near, crossings);
          addStep(new Condition.Some(transitive, near), near, crossings);
          crossings.add(new Crossing(near, some, false));
        }
      }
    }
    return crossings;
  }

  /**
   * An edge is followed in the shard that has it, which must know the filler and tell the result.
   */
  private void addStep(Condition.Some step, Condition result, Set<Crossing> crossings) {
    Spread spread = spread(step.role());
    if (spread.atSource && !(step.filler() instanceof Condition.Is)) {
      crossings.add(new Crossing(step.filler(), step.filler(), true));
    }
    if (spread.atTarget || !step.equals(result)) {
      crossings.add(new Crossing(step, result, false));
    }
  }
}
