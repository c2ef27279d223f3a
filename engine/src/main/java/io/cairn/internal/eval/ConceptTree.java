package io.cairn.internal.eval;

import java.util.List;
import org.apache.jena.graph.Node;

/** A tree-shaped query: a description of a set of individuals. */
public sealed interface ConceptTree {
  record Anything() implements ConceptTree {}

  record Type(Node concept) implements ConceptTree {}

  record Matching(String words) implements ConceptTree {}

  record OneOf(List<Node> individuals) implements ConceptTree {}

  /** The subjects of a relation with one object, which may be a literal. */
  record Having(Node relation, Node object) implements ConceptTree {}

  /** The subjects of a relation or, if inverted, its objects, whose other end is in the filler. */
  record Related(Node relation, boolean inverted, ConceptTree filler) implements ConceptTree {}

  record And(List<ConceptTree> parts) implements ConceptTree {}

  record Or(List<ConceptTree> parts) implements ConceptTree {}

  record Not(ConceptTree excluded) implements ConceptTree {}
}
