package io.cairn.internal.bridge;

import io.cairn.Facet;
import io.cairn.Hit;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.internal.eval.ConceptTree;
import io.cairn.internal.explore.Aspect;
import io.cairn.internal.explore.Snippets;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** Takes a search apart and puts its results together, which the public API does not offer. */
public interface Bridge {
  /** The one implementation is not public, so that it is no part of the API either. */
  Bridge API = load("io.cairn.Exposure");

  /** All that a {@link Search} was given. */
  record Request(
      ConceptTree tree,
      int offset,
      int limit,
      boolean linkPrior,
      boolean explained,
      Map<Facet, Integer> facets) {}

  Request request(Search search);

  Aspect aspect(Facet facet);

  Hit hit(Node term, String label, double score, Snippets.@Nullable Excerpt excerpt);

  Facet.Count count(Node term, String label, long count);

  Results results(long total, List<Hit> hits, Map<Facet, List<Facet.Count>> facets);

  private static Bridge load(String name) {
    try {
      var constructor = Class.forName(name).asSubclass(Bridge.class).getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new ServiceConfigurationError(name + " is missing", e);
    }
  }
}
