package io.cairn.app.tree;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.Concept;
import io.cairn.Text;
import org.apache.jena.graph.Node;

/**
 * Builds a tree query a step at a time, for the command line and the server alike. It starts from
 * every individual, and each step narrows the result so far or moves it along a relation.
 */
public final class TreeBuilder {
  /** Which way a relation points, seen from the members of the result. */
  public enum Direction {
    OUTGOING,
    INCOMING
  }

  private Concept tree = Concept.anything();

  /** Keeps the members that are also in another set. */
  @CanIgnoreReturnValue
  public TreeBuilder and(Concept more) {
    tree = tree.equals(Concept.anything()) ? more : tree.and(more);
    return this;
  }

  /** Keeps those that match what was typed, in the syntax of the search box. */
  @CanIgnoreReturnValue
  public TreeBuilder matching(String typed) {
    return and(Concept.matching(Text.parse(typed)));
  }

  /** Keeps those that a relation links with one of {@code others}. */
  @CanIgnoreReturnValue
  public TreeBuilder linked(Direction direction, Node relation, Concept others) {
    return and(
        direction == Direction.OUTGOING
            ? Concept.subjectOf(relation, others)
            : Concept.objectOf(relation, others));
  }

  /** Keeps those that are so linked by any relation whose name matches. */
  @CanIgnoreReturnValue
  public TreeBuilder linked(Direction direction, Text name, Concept others) {
    return and(
        direction == Direction.OUTGOING
            ? Concept.subjectOf(name, others)
            : Concept.objectOf(name, others));
  }

  /** Replaces the members by those at the other end of a relation. */
  @CanIgnoreReturnValue
  public TreeBuilder follow(Direction direction, Node relation) {
    tree =
        direction == Direction.OUTGOING
            ? Concept.objectOf(relation, tree)
            : Concept.subjectOf(relation, tree);
    return this;
  }

  /** Lets only the statements of one graph count for the steps so far. */
  @CanIgnoreReturnValue
  public TreeBuilder inGraph(Node graph) {
    tree = tree.inGraph(graph);
    return this;
  }

  public Concept build() {
    return tree;
  }
}
