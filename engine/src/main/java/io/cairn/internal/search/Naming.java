package io.cairn.internal.search;

import java.io.Serializable;
import org.apache.jena.graph.Node;

/** A choice of concepts or of relations. */
public sealed interface Naming extends Serializable {
  record Any() implements Naming {}

  record Exactly(Node term) implements Naming {}

  /** Those whose local name, or one of whose labels, matches. */
  record Called(TextQuery words) implements Naming {}
}
