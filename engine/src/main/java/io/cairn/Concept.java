package io.cairn;

import com.google.common.collect.ImmutableList;
import io.cairn.internal.facts.text.RangeLookups;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.functions.ConceptQuery;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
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
    return new Concept(new ConceptTree.Type(exactly(concept)));
  }

  /** Returns the members of the classes whose local name or label matches. */
  public static Concept type(Text name) {
    return new Concept(new ConceptTree.Type(name.naming()));
  }

  /**
   * Returns those in whose text every one of some words occurs. An individual's text is its
   * literals and the local name of its IRI. Case and accents do not matter, and text with a
   * language tag also matches by stem. The words have no syntax.
   */
  public static Concept matching(String words) {
    return matching(Text.words(words));
  }

  /** Returns those whose text matches. */
  public static Concept matching(Text text) {
    return new Concept(new ConceptTree.Matching(text.concept));
  }

  /** Returns those whose IRIs start with a prefix. */
  public static Concept iriPrefix(String prefix) {
    return new Concept(new ConceptTree.IriPrefix(Objects.requireNonNull(prefix)));
  }

  /**
   * Returns the subjects of a relation with a number or a date from {@code low} to {@code high},
   * both included, as SPARQL compares them. One bound may be null.
   *
   * @throws CairnException if the bounds are not numbers, or not dates
   */
  public static Concept between(Node relation, @Nullable Node low, @Nullable Node high) {
    if (Stream.of(low, high)
            .filter(Objects::nonNull)
            .map(b -> RangeLookups.point(b).isDate())
            .distinct()
            .count()
        != 1) {
      throw new CairnException(
          CairnException.Kind.QUERY, "a range needs one bound, two numbers or two dates");
    }
    return new Concept(new ConceptTree.Between(Objects.requireNonNull(relation), low, high));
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
   * literal will do as well. {@link Node#ANY} stands for any relation.
   */
  public static Concept subjectOf(Node relation, Concept objects) {
    return new Concept(new ConceptTree.Related(relation(relation), false, objects.tree));
  }

  /** Returns the subjects of the relations whose local name or label matches. */
  public static Concept subjectOf(Text relation, Concept objects) {
    return new Concept(new ConceptTree.Related(relation.naming(), false, objects.tree));
  }

  /** Returns the objects of a relation, other than literals, with a subject in {@code subjects}. */
  public static Concept objectOf(Node relation, Concept subjects) {
    return new Concept(new ConceptTree.Related(relation(relation), true, subjects.tree));
  }

  /** Returns the objects of the relations whose local name or label matches. */
  public static Concept objectOf(Text relation, Concept subjects) {
    return new Concept(new ConceptTree.Related(relation.naming(), true, subjects.tree));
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

  /** Returns those that are members by the statements of one graph alone. */
  public Concept inGraph(Node graph) {
    return new Concept(new ConceptTree.InGraph(Objects.requireNonNull(graph), tree));
  }

  /** Returns a SPARQL query that selects the members as {@code ?x}. */
  public String toSparql() {
    return toSparql(Map.of());
  }

  /** Returns that query, spelt with those of some prefixes that shorten it. */
  public String toSparql(Map<String, String> prefixes) {
    return ConceptQuery.spell(tree, prefixes);
  }

  private static TermSelector exactly(Node term) {
    return new TermSelector.Exactly(Objects.requireNonNull(term));
  }

  private static TermSelector relation(Node term) {
    return term.equals(Node.ANY) ? new TermSelector.Any() : exactly(term);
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
