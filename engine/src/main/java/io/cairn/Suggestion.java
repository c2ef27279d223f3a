package io.cairn;

import org.apache.jena.graph.Node;

/** A term whose name completes what was typed, and which fits the query so far. Immutable. */
public final class Suggestion {
  /** How the term fits the members of the query. */
  public enum Kind {
    /** It is one of them. */
    INDIVIDUAL,
    /** Some of them belong to it. */
    CONCEPT,
    /** Some of them are subjects of it. */
    OUTGOING,
    /** Some of them are objects of it. */
    INCOMING
  }

  private final Kind kind;
  private final Node term;
  private final String label;
  private final long count;

  Suggestion(Kind kind, Node term, String label, long count) {
    this.kind = kind;
    this.term = term;
    this.label = label;
    this.count = count;
  }

  /** Returns how the term fits. */
  public Kind kind() {
    return kind;
  }

  /** Returns the individual, the concept or the relation. */
  public Node term() {
    return term;
  }

  /** Returns its {@linkplain Snapshot#label label}. */
  public String label() {
    return label;
  }

  /** Returns exactly how many members of the query it leaves, which is 1 for an individual. */
  public long count() {
    return count;
  }

  @Override
  public String toString() {
    return kind + " " + term + " " + count;
  }
}
