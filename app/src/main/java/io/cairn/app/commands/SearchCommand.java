package io.cairn.app.commands;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.cairn.Concept;
import io.cairn.Facet;
import io.cairn.Hit;
import io.cairn.Results;
import io.cairn.Search;
import io.cairn.Snapshot;
import io.cairn.app.output.Console;
import io.cairn.app.output.TermSyntax;
import io.cairn.app.output.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cairn search}. */
@Command(
    name = "search",
    description = {
      "Find what has some words, the best first, and then what comes close.",
      "WORDS may use \"a phrase\", \"near words\"~3, prefix*, w?ldcard, fuzzy~, OR, NOT and"
          + " parentheses. An IRI may be written with a prefix, as in dbo:Film."
    })
class SearchCommand extends ExploringCommand {
  @Parameters(
      index = "1..*",
      arity = "0..*",
      paramLabel = "WORDS",
      description = "What to look for. It may be left out if an option narrows the search.")
  private List<String> words = new ArrayList<>();

  @Mixin private SearchOptions options = new SearchOptions();

  @Option(names = "--facets", description = "Count all that match by class and by relation.")
  private boolean facets;

  @Option(
      names = "--values",
      paramLabel = "IRI",
      description = "Count them by the values of this property.")
  private List<String> values = new ArrayList<>();

  @Option(names = "--graphs", description = "Count them by the named graphs in which they match.")
  private boolean graphs;

  @Option(
      names = "--facet-limit",
      paramLabel = "N",
      description = "The most counts of each kind. Default: 10.")
  private int facetLimit = 10;

  @Option(names = "--explain", description = "Show how each score came about.")
  private boolean explain;

  @Option(names = "--sparql", description = "Show the search as SPARQL, in place of the result.")
  private boolean sparql;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  private Format format = Format.TABLE;

  @Override
  void run(Snapshot snapshot, TermSyntax terms) {
    search(
        snapshot.prefixes(),
        (search, tag) -> (tag == null ? snapshot : snapshot.withLanguage(tag)).search(search));
  }

  /** An index, which shows labels in a language if one is given. */
  interface Searched {
    Results search(Search search, @Nullable String language);
  }

  final void search(Map<String, String> prefixes, Searched index) {
    TermSyntax terms = new TermSyntax(prefixes, this::wrongCall);
    Concept concept =
        options.concepts(terms).apply(words.isEmpty() ? null : String.join(" ", words));
    if (concept.equals(Concept.anything()) && !facets && !graphs && values.isEmpty()) {
      throw wrongCall("give WORDS to look for");
    }
    if (sparql) {
      concept.toSparql(prefixes).lines().forEach(this::print);
      return;
    }
    Map<String, Facet> wanted = facets(terms);
    Search search =
        options
            .search(concept, this)
            .withExplanations(explain)
            .withFacets(
                atLeast(0, facetLimit, "--facet-limit"), wanted.values().toArray(Facet[]::new));
    var results = index.search(search, options.language());
    Map<String, List<Facet.Count>> counts = Maps.transformValues(wanted, results::facet);
    if (format == Format.JSON) {
      printJson(json(results, counts));
    } else {
      printResults(results, terms);
      counts.forEach((name, list) -> printCounts(name, list, terms));
    }
  }

  private Map<String, Facet> facets(TermSyntax terms) {
    Map<String, Facet> wanted = new LinkedHashMap<>();
    if (facets) {
      wanted.put("concepts", Facet.concepts());
      wanted.put("outgoing", Facet.outgoing());
      wanted.put("incoming", Facet.incoming());
    }
    values.stream().map(terms::iri).forEach(iri -> wanted.put(iri.getURI(), Facet.objectsOf(iri)));
    if (graphs) {
      wanted.put("graphs", Facet.graphs());
    }
    return wanted;
  }

  private Map<String, Object> json(Results results, Map<String, List<Facet.Count>> counts) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("total", results.total());
    fields.put("hits", results.hits().stream().map(this::json).toList());
    fields.put("close", results.close().stream().map(this::json).toList());
    results.didYouMean().ifPresent(words -> fields.put("didYouMean", words));
    fields.put(
        "facets",
        Maps.transformValues(counts, list -> list.stream().map(SearchCommand::json).toList()));
    return fields;
  }

  private Map<String, Object> json(Hit hit) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("iri", identifier(hit.term()));
    fields.put("label", hit.label());
    fields.put("score", hit.score());
    fields.put("snippet", hit.snippet());
    fields.put(
        "highlights",
        hit.highlights().stream().map(span -> List.of(span.start(), span.end())).toList());
    if (!hit.reason().isEmpty()) {
      fields.put("why", hit.reason());
    }
    if (explain) {
      fields.put("explanation", hit.explanation());
    }
    return fields;
  }

  private static Map<String, Object> json(Facet.Count count) {
    return ImmutableMap.of(
        "term", identifier(count.term()), "label", count.label(), "count", count.count());
  }

  private void printResults(Results results, TermSyntax terms) {
    List<Hit> hits = results.hits();
    printHits(hits, options.offset(), terms);
    print(
        (hits.size() < results.total() ? hits.size() + " of " : "")
            + Console.count(results.total(), "hit")
            + ".");
    results.didYouMean().ifPresent(words -> print("Did you mean: " + words));
    if (!results.close().isEmpty()) {
      print("");
      print("--- Close results ---");
      printHits(results.close(), options.offset() + hits.size(), terms);
    }
  }

  private void printHits(List<Hit> hits, int skipped, TermSyntax terms) {
    int rank = skipped;
    for (Hit hit : hits) {
      print(
          String.format(
              Locale.ROOT,
              "%3d. %s  %s  %.3f",
              ++rank,
              hit.label(),
              terms.brief(hit.term()),
              hit.score()));
      if (!hit.snippet().isEmpty() && !hit.snippet().equals(hit.label())) {
        print("     " + hit.snippet().replaceAll("\\s+", " "));
      }
      if (!hit.reason().isEmpty()) {
        print("     (" + hit.reason() + ")");
      }
      hit.explanation().lines().forEach(line -> print("       " + line));
    }
  }

  private void printCounts(String name, List<Facet.Count> counts, TermSyntax terms) {
    if (!counts.isEmpty()) {
      print("");
      TextTable table = new TextTable(console(), List.of("count", name));
      counts.forEach(
          count -> table.add(List.of(Long.toString(count.count()), terms.brief(count.term()))));
      table.finish();
    }
  }
}
