package io.cairn.app.server;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.cairn.Concept;
import io.cairn.Facet;
import io.cairn.Hit;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Snapshot;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.vocabulary.RDF;

/** Ranked hits, facets and suggestions, as JSON. */
final class SearchApi {
  static final int MOST_RESULTS = 1000;

  private static final int MOST_OFFSET = 100_000;

  private static final Map<String, Facet> FACETS =
      ImmutableMap.of(
          "concepts",
          Facet.concepts(),
          "outgoing",
          Facet.outgoing(),
          "incoming",
          Facet.incoming(),
          "graphs",
          Facet.graphs());

  /** A facet's term. It is {@code inferred} if only the ontology makes any statement use it so. */
  private record Count(String term, String label, long count, boolean inferred) {}

  private SearchApi() {}

  static Object search(Snapshot snapshot, Exchange exchange) {
    TreeRequest tree = tree(snapshot, exchange);
    boolean faceted = exchange.flag("facets", false);
    Search search =
        Search.of(tree.concept())
            .withLinkPrior(exchange.flag("popular", false))
            .withOffset(exchange.number("offset", 0, MOST_OFFSET))
            .withLimit(exchange.number("limit", 10, MOST_RESULTS));
    Results results =
        snapshot.search(
            faceted
                ? search.withFacets(
                    exchange.number("facetLimit", 10, MOST_RESULTS),
                    FACETS.values().toArray(Facet[]::new))
                : search);
    ImmutableMap.Builder<String, Object> fields =
        ImmutableMap.<String, Object>builder()
            .put("total", results.total())
            .put("hits", results.hits().stream().map(SearchApi::hit).toList())
            .put("close", results.close().stream().map(SearchApi::hit).toList());
    results.didYouMean().ifPresent(words -> fields.put("didYouMean", words));
    return fields
        .put(
            "facets",
            faceted
                ? ImmutableMap.copyOf(
                    Maps.transformValues(FACETS, facet -> counts(snapshot, results, facet)))
                : Map.of())
        .put("labels", tree.labels())
        .put("sparql", tree.concept().toSparql(snapshot.prefixes()))
        .buildOrThrow();
  }

  private static Object hit(Hit hit) {
    ImmutableMap.Builder<String, Object> fields =
        ImmutableMap.<String, Object>builder()
            .put("iri", JsonTerms.spell(hit.term()))
            .put("label", hit.label())
            .put("score", hit.score())
            .put("snippet", hit.snippet())
            .put(
                "highlights",
                hit.highlights().stream().map(span -> List.of(span.start(), span.end())).toList());
    return (hit.reason().isEmpty() ? fields : fields.put("why", hit.reason())).buildOrThrow();
  }

  /** Counts the members of a result by their values of one relation. */
  static Object facets(Snapshot snapshot, Exchange exchange) {
    Node relation = JsonTerms.parse(exchange.required("relation"));
    Facet facet =
        exchange.flag("incoming", false) ? Facet.subjectsOf(relation) : Facet.objectsOf(relation);
    Results results =
        snapshot.search(
            Search.of(tree(snapshot, exchange).concept())
                .withLimit(0)
                .withFacets(exchange.number("limit", 10, MOST_RESULTS), facet));
    return ImmutableMap.of("total", results.total(), "values", counts(snapshot, results, facet));
  }

  static Object suggest(Snapshot snapshot, Exchange exchange) {
    Concept context = TreeRequest.of(snapshot, exchange, "").concept();
    return Map.of(
        "suggestions",
        snapshot
            .suggest(exchange.required("q"), context, exchange.number("limit", 10, MOST_RESULTS))
            .stream()
            .map(
                suggestion ->
                    ImmutableMap.of(
                        "kind", suggestion.kind().name().toLowerCase(Locale.ROOT),
                        "term", JsonTerms.spell(suggestion.term()),
                        "label", suggestion.label(),
                        "count", suggestion.count()))
            .toList());
  }

  private static TreeRequest tree(Snapshot snapshot, Exchange exchange) {
    return TreeRequest.of(snapshot, exchange, Strings.nullToEmpty(exchange.parameter("q")));
  }

  private static List<Count> counts(Snapshot snapshot, Results results, Facet facet) {
    return results.facet(facet).stream()
        .map(
            count ->
                new Count(
                    JsonTerms.spell(count.term()),
                    count.label(),
                    count.count(),
                    isInferred(snapshot, facet, count.term())))
        .toList();
  }

  private static boolean isInferred(Snapshot snapshot, Facet facet, Node term) {
    if (facet.equals(Facet.concepts())) {
      return snapshot.count(Node.ANY, Node.ANY, RDF.Nodes.type, term) == 0;
    }
    return (facet.equals(Facet.outgoing()) || facet.equals(Facet.incoming()))
        && snapshot.count(Node.ANY, Node.ANY, term, Node.ANY) == 0;
  }
}
