package io.cairn;

import com.google.common.collect.ImmutableList;
import io.cairn.internal.eval.ConceptTree;
import java.util.List;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * A tree-shaped query: a description of a set of individuals by their types, their words and their
 * neighbours. Immutable. Romantic films by a Chinese director are:
 *
 * <pre>{@code
 * Concept.matching("romantic").and(Concept.subjectOf(director, Concept.type(chineseDirector)))
 * }</pre>
 */
public final class Concept {
  final ConceptTree tree;

  private Concept(ConceptTree tree) {
    this.tree = tree;
  }

  /** Returns every individual: all subjects and objects but the literals. */
  public static Concept anything() {
    return new Concept(new ConceptTree.Anything());
  }

  /** Returns the members of a class. */
  public static Concept type(Node concept) {
    return new Concept(new ConceptTree.Type(Objects.requireNonNull(concept)));
  }

  /**
   * Returns those in whose text every one of some words occurs. An individual's text is its
   * literals and the local name of its IRI. Case and accents do not matter, and text with a
   * language tag also matches by stem. The words have no syntax.
   */
  public static Concept matching(String words) {
    return new Concept(new ConceptTree.Matching(Objects.requireNonNull(words)));
  }

  /** Returns the given individuals, as far as the index has them. */
  public static Concept oneOf(Node... individuals) {
    return new Concept(new ConceptTree.OneOf(List.of(individuals)));
  }

  /** Returns the subjects of a relation with one object, which may be a literal. */
  public static Concept having(Node relation, Node object) {
    return new Concept(
        new ConceptTree.Having(Objects.requireNonNull(relation), Objects.requireNonNull(object)));
  }

  /**
   * Returns the subjects of a relation with an object in {@code objects}. With {@link #anything} a
   * literal will do as well.
   */
  public static Concept subjectOf(Node relation, Concept objects) {
    return new Concept(
        new ConceptTree.Related(Objects.requireNonNull(relation), false, objects.tree));
  }

  /** Returns the objects of a relation, other than literals, with a subject in {@code subjects}. */
  public static Concept objectOf(Node relation, Concept subjects) {
    return new Concept(
        new ConceptTree.Related(Objects.requireNonNull(relation), true, subjects.tree));
  }

  /** Returns the individuals that are not in {@code excluded}. */
  public static Concept not(Concept excluded) {
    return new Concept(new ConceptTree.Not(excluded.tree));
  }

  /** Returns those that are in both. */
  public Concept and(Concept other) {
    List<ConceptTree> parts = tree instanceof ConceptTree.And and ? and.parts() : List.of(tree);
    return new Concept(new ConceptTree.And(append(parts, other)));
  }

  /** Returns those that are in either. */
  public Concept or(Concept other) {
    List<ConceptTree> parts = tree instanceof ConceptTree.Or or ? or.parts() : List.of(tree);
    return new Concept(new ConceptTree.Or(append(parts, other)));
  }

  private static List<ConceptTree> append(List<ConceptTree> parts, Concept other) {
    return ImmutableList.<ConceptTree>builder().addAll(parts).add(other.tree).build();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Concept concept && tree.equals(concept.tree);
  }

  @Override
  public int hashCode() {
    return tree.hashCode();
  }

  @Override
  public String toString() {
    return tree.toString();
  }
}
