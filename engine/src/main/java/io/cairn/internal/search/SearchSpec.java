package io.cairn.internal.search;

import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.search.explore.FacetDimension;
import java.util.Map;

/**
 * All that a search asks for.
 *
 * @param facets for each facet, how many of its counts are wanted
 */
public record SearchSpec(
    ConceptTree tree,
    int offset,
    int limit,
    boolean linkPrior,
    boolean explained,
    Map<FacetDimension, Integer> facets) {}
