package io.cairn.internal.search;

import io.cairn.internal.search.explore.FacetDimension;
import io.cairn.internal.search.explore.Snippets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link SearchSpec}, with its terms decoded.
 *
 * @param close what is only close to the query; it follows the hits, and fills the limit
 * @param correction the query as it was probably meant, if that is not as it was typed
 */
public record SearchPage(
    long total,
    List<Entry> hits,
    List<Entry> close,
    @Nullable String correction,
    Map<FacetDimension, List<FacetCount>> facets) {
  /** One individual on the page. */
  public record Entry(
      Node term,
      String label,
      double score,
      Supplier<Optional<Snippets.Excerpt>> excerpt,
      String reason,
      String explanation) {}

  /** A term, and how many members of the result have it. */
  public record FacetCount(Node term, String label, long members) {}
}
