package io.cairn;

import io.cairn.internal.search.SearchPage;
import io.cairn.internal.search.explore.FacetDimension;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The answer to a {@link Search}. Immutable, and valid after its snapshot is closed. */
public final class Results {
  private final long total;
  private final List<Hit> hits;
  private final List<Hit> close;
  private final @Nullable String correction;
  private final Map<FacetDimension, List<Facet.Count>> facets = new HashMap<>();

  Results(SearchPage page) {
    this.total = page.total();
    this.hits = page.hits().stream().map(Hit::new).toList();
    this.close = page.close().stream().map(Hit::new).toList();
    this.correction = page.correction();
    page.facets()
        .forEach(
            (dimension, counts) ->
                facets.put(dimension, counts.stream().map(Facet.Count::new).toList()));
  }

  /** Returns exactly how many individuals match, on this page or not. */
  public long total() {
    return total;
  }

  /** Returns the page: by score, then if the query has words by incoming links, and then by IRI. */
  public List<Hit> hits() {
    return hits;
  }

  /**
   * Returns results that are only close to the query, the best first. They follow {@link #hits} in
   * the ranking, whatever their scores, and fill what those leave of the limit. {@link #total} does
   * not count them.
   */
  public List<Hit> close() {
    return close;
  }

  /**
   * Returns the words as they were probably meant, such as "Kilimanjaro" for "Kilimenjaro". It is
   * taken from the best {@linkplain #close close} result, so a page that hits fill has none.
   */
  public Optional<String> didYouMean() {
    return Optional.ofNullable(correction);
  }

  /**
   * Returns the counts of a facet, the highest first.
   *
   * @throws IllegalArgumentException if the search did not ask for it
   */
  public List<Facet.Count> facet(Facet facet) {
    List<Facet.Count> counts = facets.get(facet.dimension);
    if (counts == null) {
      throw new IllegalArgumentException("the search did not ask for the facet " + facet);
    }
    return counts;
  }
}
