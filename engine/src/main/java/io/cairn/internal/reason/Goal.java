package io.cairn.internal.reason;

import io.cairn.internal.index.ontology.Condition;
import java.util.List;
import java.util.Set;
import org.apache.jena.graph.Node;

/**
 * A set that the rules define: the members of a concept, or those that a value rule applies to. It
 * is the union of what is asserted of some types and of what meets some conditions. A {@link
 * RuleProgram} makes each goal once, so goals compare by identity.
 */
final class Goal {
  final Set<Node> types;
  final List<Condition> bodies;

  Goal(Set<Node> types, List<Condition> bodies) {
    this.types = types;
    this.bodies = bodies;
  }
}
