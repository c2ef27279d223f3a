package io.cairn.internal.query.operator;

import static java.util.Objects.requireNonNull;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Quads;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.eval.QueryContext;
import io.cairn.internal.rdf.value.Ids;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Binds a graph variable. The patterns were matched against all graphs of the scope together, at
 * the cost of one evaluation however many there are; this step finds the graphs in which each
 * solution holds on its own.
 */
public final class BindGraph extends NestedLoop {
  /** So few graphs are tried sooner than they are narrowed down. */
  private static final int FEW_GRAPHS = 4;

  /** The subject of a keyword pattern, and its words. */
  public record Keyword(Place subject, String words) {}

  private final Cache<Integer, RoaringBitmap> recent =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(4096).build();
  private final QueryContext context;
  private final Terms terms;
  private final List<TriplePattern> patterns;
  private final List<Keyword> keywords;
  private final Scope scope;
  private final int slot;
  private Batch input = Batch.UNIT;
  private IntIterator candidates = new RoaringBitmap().getIntIterator();

  public BindGraph(
      Execution execution,
      List<TriplePattern> patterns,
      List<Keyword> keywords,
      Scope scope,
      int slot,
      BitSet kept) {
    super(execution.reading(), new int[] {slot}, kept);
    this.context = execution.context();
    this.terms = execution.terms();
    this.patterns = patterns;
    this.keywords = keywords;
    this.scope = scope;
    this.slot = slot;
  }

  @Override
  void open(Batch rows, int row) {
    input = rows;
    long named = rows.column(slot)[row];
    RoaringBitmap graphs = null;
    if (named != Ids.UNBOUND) {
      graphs = Ids.isIndividual(named) ? RoaringBitmap.bitmapOf((int) named) : new RoaringBitmap();
    }
    for (int i = 0; !context.infers() && i < patterns.size(); i++) {
      RoaringBitmap asserting = graphsAsserting(patterns.get(i), row);
      graphs = graphs == null ? asserting : RoaringBitmap.and(graphs, asserting);
    }
    candidates = (graphs != null ? graphs : graphsAroundIndividuals(row)).getIntIterator();
  }

  private RoaringBitmap graphsAsserting(TriplePattern pattern, int row) {
    RoaringBitmap graphs = new RoaringBitmap();
    int subject = (int) pattern.subject().value(input, row);
    int relation = (int) pattern.predicate().value(input, row);
    long object = pattern.object().value(input, row);
    if (!Ids.isIndividual(object)) {
      Literal wanted =
          new Literal(relation, Keys.DEFAULT_GRAPH, BytesRef.deepCopyOf(terms.bytes(object)).bytes);
      reading.records().matching(subject, wanted).forEach(found -> graphs.add(found.graph()));
      return graphs;
    }
    Neighbours objects = reading.view().list(Keys.subjects(relation)).cursor().neighbours(subject);
    for (int i = objects.advance(0, (int) object);
        i < objects.size() && objects.get(i) == object;
        i++) {
      graphs.add(objects.graph(i));
    }
    return graphs;
  }

  /** What a graph says of an individual, or entails, needs a statement there that has it. */
  private RoaringBitmap graphsAroundIndividuals(int row) {
    List<Place> places = new ArrayList<>();
    patterns.forEach(pattern -> places.addAll(List.of(pattern.subject(), pattern.object())));
    keywords.forEach(keyword -> places.add(keyword.subject()));
    RoaringBitmap graphs = null;
    for (Place place : places) {
      long id = place.value(input, row);
      if (Ids.isIndividual(id) && (graphs == null || graphs.getLongCardinality() > FEW_GRAPHS)) {
        RoaringBitmap around = recent.asMap().computeIfAbsent((int) id, this::graphsAround);
        graphs = graphs == null ? around : RoaringBitmap.and(graphs, around);
      }
    }
    return requireNonNull(graphs);
  }

  private RoaringBitmap graphsAround(int individual) {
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
  boolean extend(int row, Extensions out) {
    if (!candidates.hasNext()) {
      return false;
    }
    int candidate = candidates.next();
    if (scope.includes(candidate) && holdsIn(candidate, row)) {
      out.column(0).add(candidate);
      out.add(row, 1);
    }
    return true;
  }

  private boolean holdsIn(int graph, int row) {
    if (!context.infers() && keywords.isEmpty()) {
      return true;
    }
    Facts facts = context.facts(Scope.of(graph));
    return reading.view().graph(graph).statements() > 0
        && patterns.stream().allMatch(pattern -> pattern.holds(facts, terms, input, row))
        && keywords.stream()
            .allMatch(
                keyword ->
                    Keywords.matching(facts, keyword.words())
                        .contains((int) keyword.subject().value(input, row)));
  }
}
