package io.cairn.internal.index.ontology;

import java.io.Serializable;
import org.apache.jena.graph.Node;

/** A relation, read from subject to object or, if {@code inverted}, from object to subject. */
public record Role(Node relation, boolean inverted) implements Serializable {
  public Role inverse() {
    return new Role(relation, !inverted);
  }
}
