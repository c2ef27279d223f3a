package io.cairn.internal.reason;

import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.store.IndexView;
import java.util.HashSet;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;

/**
 * Tells which asserted statements can bear on what holds of a pattern. In all patterns here {@link
 * Node#ANY} is any term. It depends on the ontology alone.
 */
public final class Dependencies {
  private final RuleProgram program;

  /** Reads a view's ontology: all its rules if {@code full}, or else only its hierarchies. */
  public Dependencies(IndexView view, boolean full) {
    this.program = RuleProgram.of(view, full);
  }

  /** Tells whether rules, and not only types, can make an individual a member of a concept. */
  public boolean isDerived(Node concept) {
    return program.vocabulary.isConcept(concept) && !program.goal(concept).bodies.isEmpty();
  }

  /** Returns the patterns of the statements that decide which individuals are the same. */
  public Set<Triple> ofAliases() {
    Set<Triple> inputs = new HashSet<>();
    if (program.merges()) {
      inputs.add(any(OWL2.sameAs.asNode()));
      program
          .vocabulary
          .rules()
          .inverseFunctional()
          .forEach(relation -> addAllUnder(relation, false, inputs));
    }
    return inputs;
  }

  /**
   * Returns patterns that match every asserted statement on which one that matches this may rest.
   *
   * @param inNamedGraphs whether it is asked of named graphs, which entail nothing while they are
   *     empty
   */
  public Set<Triple> of(Triple pattern, boolean inNamedGraphs) {
    Node predicate = pattern.getPredicate();
    boolean isType = predicate.equals(RDF.Nodes.type);
    if (!predicate.isConcrete() || (isType && !pattern.getObject().isConcrete())) {
      return Set.of(Triple.ANY);
    }
    Set<Triple> inputs = ofAliases();
    Node subject = program.merges() ? Node.ANY : pattern.getSubject();
    Node object = program.merges() && !isType ? Node.ANY : pattern.getObject();
    if (isType && program.vocabulary.isConcept(object)) {
      Goal goal = program.goal(object);
      goal.types.forEach(type -> inputs.add(Triple.create(subject, predicate, type)));
      addAllUnder(goal, inNamedGraphs, inputs);
    } else if (!isType && program.vocabulary.isRelation(predicate)) {
      RuleProgram.Steps steps = program.steps(new Role(predicate, false));
      if (steps.repeats()
          || steps.roles().stream()
              .anyMatch(role -> !program.valueRules(role.relation()).isEmpty())) {
        addAllUnder(predicate, inNamedGraphs, inputs);
      }
      for (Role role : steps.roles()) {
        inputs.add(
            role.inverted()
                ? Triple.create(object, role.relation(), subject)
                : Triple.create(subject, role.relation(), object));
      }
    } else {
      inputs.add(Triple.create(subject, predicate, object));
    }
    return inputs;
  }

  private void addAllUnder(Object goalOrRelation, boolean inNamedGraphs, Set<Triple> inputs) {
    for (Object used : program.reach(goalOrRelation)) {
      if (used instanceof Goal goal) {
        goal.types.forEach(type -> inputs.add(Triple.create(Node.ANY, RDF.Nodes.type, type)));
      } else if (used instanceof Node relation && !relation.equals(RDF.Nodes.type)) {
        inputs.add(any(relation));
      } else if (used instanceof Condition.Is && inNamedGraphs) {
        inputs.add(Triple.ANY);
      }
    }
  }

  /** Returns the pattern of all statements of a relation. */
  public static Triple any(Node relation) {
    return Triple.create(Node.ANY, relation, Node.ANY);
  }
}
