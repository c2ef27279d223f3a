package io.cairn.internal.query.eval;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Quads;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.ListCursor;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.eval.Pattern.Term;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Binds a graph variable. The pattern was matched against all graphs of the scope together, at the
 * cost of one evaluation however many there are; this step finds the graphs in which each solution
 * holds on its own.
 */
final class BindGraph extends Step {
  /** So few graphs are tried sooner than they are narrowed down. */
  private static final int FEW_GRAPHS = 4;

  private final Cache<Integer, RoaringBitmap> recent =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(4096).build();
  private final QueryContext evaluation;
  private final QueryGraph graph;
  private final Scope scope;
  private final int slot;
  private final boolean known;
  private final Map<Integer, ListCursor> cursors = new HashMap<>();
  private IntIterator candidates = new RoaringBitmap().getIntIterator();

  BindGraph(
      Link link, QueryContext evaluation, QueryGraph graph, Scope scope, int slot, boolean known) {
    super(link);
    this.evaluation = evaluation;
    this.graph = graph;
    this.scope = scope;
    this.slot = slot;
    this.known = known;
  }

  @Override
  void open() {
    RoaringBitmap graphs = known ? RoaringBitmap.bitmapOf(row.values[slot]) : null;
    for (int i = 0; !evaluation.infers() && i < graph.patterns.size(); i++) {
      RoaringBitmap asserting = graphsAsserting(graph.patterns.get(i));
      graphs = graphs == null ? asserting : RoaringBitmap.and(graphs, asserting);
    }
    candidates = (graphs != null ? graphs : graphsAroundIndividuals()).getIntIterator();
  }

  private RoaringBitmap graphsAsserting(Pattern pattern) {
    RoaringBitmap graphs = new RoaringBitmap();
    int subject = pattern.subject().value(row);
    int relation = pattern.predicate().value(row);
    int object = pattern.object().value(row);
    if (object == Row.LITERAL) {
      Literal wanted =
          new Literal(
              relation, Keys.DEFAULT_GRAPH, TermCodec.encode(pattern.object().literal(row)));
      reading.records().matching(subject, wanted).forEach(found -> graphs.add(found.graph()));
      return graphs;
    }
    Neighbours objects =
        cursors
            .computeIfAbsent(relation, r -> reading.view().list(Keys.subjects(r)).cursor())
            .neighbours(subject);
    for (int i = objects.advance(0, object); i < objects.size() && objects.get(i) == object; i++) {
      graphs.add(objects.graph(i));
    }
    return graphs;
  }

  /** What a graph says of an individual, or entails, needs a statement there that has it. */
  private RoaringBitmap graphsAroundIndividuals() {
    List<Term> terms = new ArrayList<>();
    graph.patterns.forEach(pattern -> terms.addAll(List.of(pattern.subject(), pattern.object())));
    graph.keywords.forEach(keyword -> terms.add(keyword.subject()));
    RoaringBitmap graphs = null;
    for (Term term : terms) {
      if (term.value(row) != Row.LITERAL
          && (graphs == null || graphs.getLongCardinality() > FEW_GRAPHS)) {
        RoaringBitmap around = graphsAround(term.value(row));
        graphs = graphs == null ? around : RoaringBitmap.and(graphs, around);
      }
    }
    return Objects.requireNonNull(graphs);
  }

  private RoaringBitmap graphsAround(int individual) {
    RoaringBitmap graphs = recent.getIfPresent(individual);
    if (graphs == null) {
      graphs = findGraphsAround(individual);
      recent.put(individual, graphs);
    }
    return graphs;
  }

  private RoaringBitmap findGraphsAround(int individual) {
    if (reading.view().vocabulary().terms().contains(reading.dictionary().node(individual))) {
      return reading.view().ids(Keys.Kind.GRAPH); // a rule may name it in any
    }
    RoaringBitmap graphs = new RoaringBitmap();
    for (boolean asSubject : new boolean[] {true, false}) {
      Quads.around(reading, scope, individual, asSubject)
          .found()
          .forEachRemaining(found -> graphs.add(found.graph()));
    }
    return graphs;
  }

  @Override
  boolean advance() {
    while (candidates.hasNext()) {
      int candidate = candidates.next();
      if (scope.includes(candidate) && holdsIn(candidate)) {
        row.values[slot] = candidate;
        return true;
      }
    }
    return false;
  }

  private boolean holdsIn(int candidate) {
    if (!evaluation.infers() && graph.keywords.isEmpty()) {
      return true;
    }
    Facts facts = evaluation.facts(Scope.of(candidate));
    return reading.view().graph(candidate).statements() > 0
        && graph.patterns.stream().allMatch(pattern -> pattern.holds(facts, row))
        && graph.keywords.stream()
            .allMatch(
                keyword ->
                    Keywords.matching(facts, keyword.words())
                        .contains(keyword.subject().value(row)));
  }
}
