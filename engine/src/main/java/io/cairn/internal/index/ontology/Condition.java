package io.cairn.internal.index.ontology;

import java.io.Serializable;
import java.util.List;
import org.apache.jena.graph.Node;

/** The body of a rule: a description of a set of individuals. */
public sealed interface Condition extends Serializable {
  /** The members of a named concept. */
  record Member(Node concept) implements Condition {}

  /** One named individual. */
  record Is(Node individual) implements Condition {}

  /** Those that meet all of at least two conditions. */
  record And(List<Condition> parts) implements Condition {}

  /** Those that meet any of at least two conditions. */
  record Or(List<Condition> parts) implements Condition {}

  /** Those that {@code role} leads from, to an individual that meets {@code filler}. */
  record Some(Role role, Condition filler) implements Condition {}

  /** Those that {@code role} leads from, to any individual or literal. */
  record Any(Role role) implements Condition {}

  /** The subjects of {@code relation} with exactly this literal. */
  record HasLiteral(Node relation, Node literal) implements Condition {}

  /** The subjects of {@code relation} with a literal that has exactly this datatype. */
  record HasDatatype(Node relation, Node datatype) implements Condition {}
}
