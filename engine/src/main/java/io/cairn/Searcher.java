package io.cairn;

import com.google.common.collect.Lists;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.search.connect.Connector;
import io.cairn.internal.search.connect.PathCollector;
import io.cairn.internal.search.connect.PathFinder;
import io.cairn.internal.search.connect.WalkBudget;
import io.cairn.internal.search.explore.Completer;
import io.cairn.internal.search.explore.FacetCounter;
import io.cairn.internal.search.explore.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;

/** Answers one request of a {@link Snapshot}, and decodes the terms that the answer shows. */
final class Searcher {
  private final TreeEvaluator evaluator;
  private final ReadContext reading;
  private final Labels labels;

  Searcher(TreeEvaluator evaluator, String language) {
    this.evaluator = evaluator;
    this.reading = evaluator.facts().reading();
    this.labels = new Labels(reading, language);
  }

  String label(Node term) {
    return labels.of(term);
  }

  Connections connect(ConnectionQuery query) {
    WalkBudget budget = new WalkBudget(reading, query.work);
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
    WalkBudget budget = new WalkBudget(reading, query.work);
    PathCollector collector = new PathCollector(query.limit);
    query.lookup.accept(new PathFinder(evaluator, query.depth, budget, collector));
    return new PathResults(collector, budget.boundsHit());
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
