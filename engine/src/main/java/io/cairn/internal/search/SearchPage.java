package io.cairn.internal.search;

import io.cairn.internal.search.explore.FacetDimension;
import io.cairn.internal.search.explore.Snippets;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a {@link SearchSpec}, with its terms decoded.
 *
 * @param close what is only close to the query; it follows the hits, and fills the limit
 */
public record SearchPage(
    long total, List<Entry> hits, List<Entry> close, Map<FacetDimension, List<FacetCount>> facets) {
  /** One individual on the page. */
  public record Entry(
      Node term,
      String label,
      double score,
      Snippets.@Nullable Excerpt excerpt,
      String explanation) {}

  /** A term, and how many members of the result have it. */
  public record FacetCount(Node term, String label, long members) {}
}
