package io.cairn;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.explore.FacetCounter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** A way to count the members of a result, and to narrow it to those of one count. Immutable. */
public final class Facet {
  private enum By {
    CONCEPTS,
    OUTGOING,
    INCOMING,
    OBJECTS,
    SUBJECTS,
    GRAPHS
  }

  /** A term, and exactly how many members of the result have it. */
  public static final class Count {
    private final Node term;
    private final String label;
    private final long count;

    Count(Node term, String label, long count) {
      this.term = term;
      this.label = label;
      this.count = count;
    }

    /** Returns the concept, the relation, the value or the graph. */
    public Node term() {
      return term;
    }

    /** Returns its {@linkplain Snapshot#label label}. */
    public String label() {
      return label;
    }

    /** Returns how many members have it, which is at least one. */
    public long count() {
      return count;
    }

    @Override
    public String toString() {
      return term + " " + count;
    }
  }

  private final By by;
  private final Node relation;

  private Facet(By by, Node relation) {
    this.by = by;
    this.relation = requireNonNull(relation);
  }

  /** Counts by the concepts that members belong to. */
  public static Facet concepts() {
    return new Facet(By.CONCEPTS, Node.ANY);
  }

  /** Counts by the relations, but for {@code rdf:type}, that members are subjects of. */
  public static Facet outgoing() {
    return new Facet(By.OUTGOING, Node.ANY);
  }

  /** Counts by the relations, but for {@code rdf:type}, that members are objects of. */
  public static Facet incoming() {
    return new Facet(By.INCOMING, Node.ANY);
  }

  /** Counts by the members' values of a relation, individuals and literals alike. */
  public static Facet objectsOf(Node relation) {
    return new Facet(By.OBJECTS, relation);
  }

  /** Counts by the individuals that point at members through a relation. */
  public static Facet subjectsOf(Node relation) {
    return new Facet(By.SUBJECTS, relation);
  }

  /** Counts by the named graphs in which members match {@linkplain Concept#inGraph alone}. */
  public static Facet graphs() {
    return new Facet(By.GRAPHS, Node.ANY);
  }

  /** Returns the members of a result that were counted under a term. */
  public Concept narrow(Concept result, Node term) {
    return result.and(
        switch (by) {
          case CONCEPTS -> Concept.type(term);
          case OUTGOING -> Concept.subjectOf(term, Concept.anything());
          case INCOMING -> Concept.objectOf(term, Concept.anything());
          case OBJECTS -> Concept.having(relation, term);
          case SUBJECTS -> Concept.objectOf(relation, Concept.oneOf(term));
          case GRAPHS -> result.inGraph(term);
        });
  }

  List<FacetCounter.Count> count(FacetCounter counter, Concept result) {
    return switch (by) {
      case CONCEPTS -> counter.concepts();
      case OUTGOING, INCOMING -> counter.relations(by == By.INCOMING);
      case OBJECTS, SUBJECTS -> counter.values(relation, by == By.SUBJECTS);
      case GRAPHS -> counter.graphs(result.tree);
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Facet facet && by == facet.by && relation.equals(facet.relation);
  }

  @Override
  public int hashCode() {
    return Objects.hash(by, relation);
  }

  @Override
  public String toString() {
    return by.name().toLowerCase(Locale.ROOT) + (relation.isConcrete() ? " of " + relation : "");
  }
}
