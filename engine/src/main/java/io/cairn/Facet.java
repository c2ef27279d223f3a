package io.cairn;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.search.SearchPage;
import io.cairn.internal.search.explore.FacetDimension;
import io.cairn.internal.search.explore.FacetDimension.Kind;
import java.util.Locale;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** A way to count the members of a result, and to narrow it to those of one count. Immutable. */
public final class Facet {

  /** A term, and exactly how many members of the result have it. */
  public static final class Count {
    private final Node term;
    private final String label;
    private final long count;

    Count(SearchPage.FacetCount counted) {
      this.term = counted.term();
      this.label = counted.label();
      this.count = counted.members();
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

  final FacetDimension dimension;

  private Facet(Kind kind, Node relation) {
    this.dimension = new FacetDimension(kind, requireNonNull(relation));
  }

  /** Counts by the concepts that members belong to. */
  public static Facet concepts() {
    return new Facet(Kind.CONCEPTS, Node.ANY);
  }

  /** Counts by the relations, but for {@code rdf:type}, that members are subjects of. */
  public static Facet outgoing() {
    return new Facet(Kind.OUTGOING, Node.ANY);
  }

  /** Counts by the relations, but for {@code rdf:type}, that members are objects of. */
  public static Facet incoming() {
    return new Facet(Kind.INCOMING, Node.ANY);
  }

  /** Counts by the members' values of a relation, individuals and literals alike. */
  public static Facet objectsOf(Node relation) {
    return new Facet(Kind.OBJECTS, relation);
  }

  /** Counts by the individuals that point at members through a relation. */
  public static Facet subjectsOf(Node relation) {
    return new Facet(Kind.SUBJECTS, relation);
  }

  /** Counts by the named graphs in which members match {@linkplain Concept#inGraph alone}. */
  public static Facet graphs() {
    return new Facet(Kind.GRAPHS, Node.ANY);
  }

  /** Returns the members of a result that were counted under a term. */
  public Concept narrow(Concept result, Node term) {
    return result.and(
        switch (dimension.kind()) {
          case CONCEPTS -> Concept.type(term);
          case OUTGOING -> Concept.subjectOf(term, Concept.anything());
          case INCOMING -> Concept.objectOf(term, Concept.anything());
          case OBJECTS -> Concept.having(dimension.relation(), term);
          case SUBJECTS -> Concept.objectOf(dimension.relation(), Concept.oneOf(term));
          case GRAPHS -> result.inGraph(term);
        });
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Facet facet && dimension.equals(facet.dimension);
  }

  @Override
  public int hashCode() {
    return dimension.hashCode();
  }

  @Override
  public String toString() {
    Node relation = dimension.relation();
    return dimension.kind().name().toLowerCase(Locale.ROOT)
        + (relation.isConcrete() ? " of " + relation : "");
  }
}
