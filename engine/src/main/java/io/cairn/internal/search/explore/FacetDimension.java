package io.cairn.internal.search.explore;

import java.io.Serializable;
import org.apache.jena.graph.Node;

/**
 * What a facet counts by.
 *
 * @param relation that of the objects or the subjects, or else {@link Node#ANY}
 */
public record FacetDimension(Kind kind, Node relation) implements Serializable {
  public enum Kind {
    CONCEPTS,
    OUTGOING,
    INCOMING,
    OBJECTS,
    SUBJECTS,
    GRAPHS
  }
}
