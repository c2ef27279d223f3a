package io.cairn;

import io.cairn.internal.bridge.Bridge;
import io.cairn.internal.explore.Aspect;
import io.cairn.internal.explore.Snippets;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/** The {@link Bridge}, which finds this class by its name. */
final class Exposure implements Bridge {
  static {
    Quiet.libraries();
  }

  @Override
  public Request request(Search search) {
    return new Request(
        search.concept.tree,
        search.offset,
        search.limit,
        search.linkPrior,
        search.explained,
        search.facets);
  }

  @Override
  public Aspect aspect(Facet facet) {
    return facet.aspect;
  }

  @Override
  public Hit hit(Node term, String label, double score, Snippets.@Nullable Excerpt excerpt) {
    return new Hit(term, label, score, excerpt, "");
  }

  @Override
  public Facet.Count count(Node term, String label, long count) {
    return new Facet.Count(term, label, count);
  }

  @Override
  public Results results(long total, List<Hit> hits, Map<Facet, List<Facet.Count>> facets) {
    return new Results(total, hits, facets);
  }
}
