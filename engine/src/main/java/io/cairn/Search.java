package io.cairn;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.search.SearchBackend;
import io.cairn.internal.search.SearchRequest;
import io.cairn.internal.search.SearchSpec;
import io.cairn.internal.search.explore.FacetDimension;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A request for one page of a concept's members, the best first. Immutable.
 *
 * <pre>{@code
 * Results results = snapshot.search(Search.of("romantic comedy").withFacets(5, Facet.concepts()));
 * }</pre>
 */
public final class Search extends SearchRequest<Results> {
  private final Concept concept;
  private final int offset;
  private final int limit;
  private final boolean linkPrior;
  private final boolean explained;
  private final Map<Facet, Integer> facets;

  private Search(
      Concept concept,
      int offset,
      int limit,
      boolean linkPrior,
      boolean explained,
      Map<Facet, Integer> facets) {
    this.concept = concept;
    this.offset = offset;
    this.limit = limit;
    this.linkPrior = linkPrior;
    this.explained = explained;
    this.facets = facets;
  }

  /** Asks for the first ten hits for what a person {@linkplain Text#parse typed}. */
  public static Search of(String typed) {
    return of(Concept.matching(Text.parse(typed)));
  }

  /** Asks for the first ten members of a concept. */
  public static Search of(Concept concept) {
    return new Search(requireNonNull(concept), 0, 10, false, false, Map.of());
  }

  /** Skips the first hits. */
  public Search withOffset(int skipped) {
    return new Search(concept, notNegative(skipped, "offset"), limit, linkPrior, explained, facets);
  }

  /** Sets the most hits that are returned. With 0, nothing is scored. */
  public Search withLimit(int most) {
    return new Search(concept, offset, notNegative(most, "limit"), linkPrior, explained, facets);
  }

  /** Sets whether individuals that many links point at rank higher. By default they do not. */
  public Search withLinkPrior(boolean used) {
    return new Search(concept, offset, limit, used, explained, facets);
  }

  /** Sets whether each hit {@linkplain Hit#explanation explains} its score. */
  public Search withExplanations(boolean wanted) {
    return new Search(concept, offset, limit, linkPrior, wanted, facets);
  }

  /** Also counts the whole result by some facets, and keeps the {@code most} highest of each. */
  public Search withFacets(int most, Facet... more) {
    Map<Facet, Integer> all = new LinkedHashMap<>(facets);
    for (Facet facet : more) {
      all.put(requireNonNull(facet), notNegative(most, "limit"));
    }
    return new Search(concept, offset, limit, linkPrior, explained, all);
  }

  @Override
  protected Results answerFrom(SearchBackend backend) {
    Map<FacetDimension, Integer> dimensions = new LinkedHashMap<>();
    facets.forEach((facet, most) -> dimensions.put(facet.dimension, most));
    return new Results(
        backend.search(
            new SearchSpec(concept.tree, offset, limit, linkPrior, explained, dimensions)));
  }

  static int notNegative(int number, String name) {
    if (number < 0) {
      throw new IllegalArgumentException("the " + name + " must not be negative, but is " + number);
    }
    return number;
  }
}
