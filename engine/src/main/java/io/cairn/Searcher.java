package io.cairn;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import io.cairn.internal.connect.Budget;
import io.cairn.internal.connect.Connector;
import io.cairn.internal.connect.PathFinder;
import io.cairn.internal.connect.PathTally;
import io.cairn.internal.eval.ConceptTree;
import io.cairn.internal.eval.TreeEvaluator;
import io.cairn.internal.explore.Completer;
import io.cairn.internal.explore.FacetCounter;
import io.cairn.internal.explore.Labels;
import io.cairn.internal.explore.Snippets;
import io.cairn.internal.facts.Reading;
import io.cairn.internal.rank.LinkPrior;
import io.cairn.internal.rank.Top;
import io.cairn.internal.rank.TreeScorer;
import io.cairn.internal.search.Corpus;
import io.cairn.internal.search.Explanation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/** Answers one request of a {@link Snapshot}, and decodes the terms that the answer shows. */
final class Searcher {
  private final TreeEvaluator evaluator;
  private final Reading reading;
  private final Labels labels;

  Searcher(TreeEvaluator evaluator, String language) {
    this.evaluator = evaluator;
    this.reading = evaluator.facts().reading();
    this.labels = new Labels(reading, language);
  }

  String label(Node term) {
    return labels.of(term);
  }

  Results search(Search search) {
    RoaringBitmap result = evaluator.extent(search.concept.tree).all();
    Map<Facet, List<Facet.Count>> facets = new LinkedHashMap<>();
    search.facets.forEach(
        (facet, most) ->
            facets.put(
                facet,
                new FacetCounter(evaluator, result, most)
                    .by(facet.aspect, search.concept.tree).stream()
                        .map(
                            count ->
                                new Facet.Count(count.term(), label(count.term()), count.members()))
                        .toList()));
    boolean empty = search.limit == 0 || search.offset >= result.getCardinality();
    return new Results(
        result.getLongCardinality(), empty ? List.of() : hits(search, result.toArray()), facets);
  }

  private List<Hit> hits(Search search, int[] members) {
    ConceptTree tree = search.concept.tree;
    TreeScorer scorer = new TreeScorer(evaluator, Corpus.of(reading));
    double[] scores = scorer.scores(tree, members);
    LinkPrior prior = new LinkPrior(evaluator.facts());
    if (search.linkPrior) {
      Arrays.setAll(scores, i -> scores[i] * LinkPrior.factor(prior.links(members[i])));
    }
    int end = IntMath.saturatedAdd(search.offset, search.limit);
    // Of namesakes, the best known is the likeliest to be meant. With no text, it is a listing.
    int[] best =
        TreeScorer.hasText(tree)
            ? Top.indexes(reading, members, scores, end, prior::links)
            : Top.indexes(reading, members, scores, end);
    Snippets snippets = new Snippets(evaluator, tree, labels);
    List<Hit> hits = new ArrayList<>();
    for (int i : Arrays.copyOfRange(best, search.offset, best.length)) {
      String explanation = "";
      if (search.explained) {
        Explanation why = scorer.explain(tree, members[i]);
        explanation = (search.linkPrior ? prior.explain(members[i], why) : why).render();
      }
      String label = labels.of(members[i]);
      Node term = reading.dictionary().node(members[i]);
      hits.add(
          new Hit(
              term, label, scores[i], snippets.of(members[i], label).orElse(null), explanation));
    }
    return hits;
  }

  Connections connect(ConnectionQuery query) {
    Budget budget = new Budget(reading, query.work);
    Connector connector =
        new Connector(evaluator, Lists.transform(query.keywords, text -> text.concept), budget);
    List<Text> unmatched =
        IntStream.range(0, query.keywords.size())
            .filter(i -> !connector.matches(i))
            .mapToObj(query.keywords::get)
            .toList();
    return new Connections(connector.best(query.limit, query.depth), unmatched, budget.boundsHit());
  }

  PathResults paths(PathQuery query) {
    Budget budget = new Budget(reading, query.work);
    PathTally tally = new PathTally(query.limit);
    query.lookup.accept(new PathFinder(evaluator, query.depth, budget, tally));
    return new PathResults(tally, budget.boundsHit());
  }

  List<Suggestion> suggest(String typed, Concept context, int limit) {
    Completer completer = new Completer(evaluator, context.tree, typed, limit);
    List<Suggestion> terms = new ArrayList<>();
    add(Suggestion.Kind.CONCEPT, completer.concepts(), terms);
    add(Suggestion.Kind.OUTGOING, completer.relations(false), terms);
    add(Suggestion.Kind.INCOMING, completer.relations(true), terms);
    terms.sort(Comparator.comparingLong(term -> -term.count()));
    int[] individuals = completer.individuals();
    // Neither sort crowds the other out.
    int room = Math.min(terms.size(), Math.max(limit / 2, limit - individuals.length));
    List<Suggestion> all = new ArrayList<>(terms.subList(0, room));
    for (int individual : Arrays.copyOf(individuals, Math.min(individuals.length, limit - room))) {
      Node term = reading.dictionary().node(individual);
      all.add(new Suggestion(Suggestion.Kind.INDIVIDUAL, term, labels.of(individual), 1));
    }
    return List.copyOf(all);
  }

  private void add(Suggestion.Kind kind, List<FacetCounter.Count> counts, List<Suggestion> all) {
    for (FacetCounter.Count count : counts) {
      all.add(new Suggestion(kind, count.term(), label(count.term()), count.members()));
    }
  }
}
