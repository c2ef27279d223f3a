package io.cairn.internal.query.eval;

import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import java.io.Serializable;
import java.util.List;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** A tree-shaped query: a description of a set of individuals. */
public sealed interface ConceptTree extends Serializable {
  record Anything() implements ConceptTree {}

  record Type(TermSelector concept) implements ConceptTree {}

  record Matching(TextConcept text) implements ConceptTree {}

  record OneOf(List<Node> individuals) implements ConceptTree {}

  record IriPrefix(String prefix) implements ConceptTree {}

  /** The subjects of a relation with one object, which may be a literal. */
  record Having(Node relation, Node object) implements ConceptTree {}

  /** The subjects of a relation with a number or a date within bounds, of which one may be open. */
  record Between(Node relation, @Nullable Node low, @Nullable Node high) implements ConceptTree {}

  /** The subjects of a relation or, if inverted, its objects, whose other end is in the filler. */
  record Related(TermSelector relation, boolean inverted, ConceptTree filler)
      implements ConceptTree {}

  /** The members of a concept by the statements of one graph alone. */
  record InGraph(Node graph, ConceptTree concept) implements ConceptTree {}

  /**
   * On a shard: the members that other shards have named, and those of a concept here.
   *
   * @param id the key of the imports
   * @param scored whether the imports have scores
   */
  record Imported(int id, boolean scored, ConceptTree own) implements ConceptTree {}

  record And(List<ConceptTree> parts) implements ConceptTree {}

  record Or(List<ConceptTree> parts) implements ConceptTree {}

  record Not(ConceptTree excluded) implements ConceptTree {}
}
