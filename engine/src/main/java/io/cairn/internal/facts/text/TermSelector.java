package io.cairn.internal.facts.text;

import java.io.Serializable;
import org.apache.jena.graph.Node;

/** A choice of concepts or of relations. */
public sealed interface TermSelector extends Serializable {
  record Any() implements TermSelector {}

  record Exactly(Node term) implements TermSelector {}

  /** Those whose local name, or one of whose labels, matches. */
  record Called(TextQuery words) implements TermSelector {}
}
