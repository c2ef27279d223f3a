package io.cairn.internal.search.explore;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.math.IntMath;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.ArrayUtil;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Counts the members of a result by what they have. Every count is exact. */
public final class FacetCounter {
  /** A term, and how many members have it. */
  public record Count(Node term, long members) {}

  private final TreeEvaluator evaluator;
  private final Facts facts;
  private final ReadContext reading;
  private final RoaringBitmap result;
  private final int limit;
  private final Equivalents equivalents;

  /** Makes a counter whose lists hold the {@code limit} highest counts. */
  public FacetCounter(TreeEvaluator evaluator, RoaringBitmap result, int limit) {
    this.evaluator = evaluator;
    this.facts = evaluator.facts();
    this.reading = facts.reading();
    this.result = result;
    this.limit = limit;
    this.equivalents = new Equivalents(evaluator, term -> true);
  }

  /** Counts the members of {@code tree}, which are the result. */
  public List<Count> by(FacetDimension aspect, ConceptTree tree) {
    return switch (aspect.kind()) {
      case CONCEPTS -> concepts();
      case OUTGOING -> relations(false);
      case INCOMING -> relations(true);
      case OBJECTS -> values(aspect.relation(), false);
      case SUBJECTS -> values(aspect.relation(), true);
      case GRAPHS -> graphs(tree);
    };
  }

  List<Count> concepts() {
    return neighbours(
        facts.relation(reading.view().typeRelation()), facts::concept, equivalents::showsConcept);
  }

  /** Counts by the relations, but for rdf:type, that members are objects or else subjects of. */
  List<Count> relations(boolean incoming) {
    RoaringBitmap candidates = facts.relations().clone();
    if (result.getLongCardinality() < candidates.getLongCardinality()) {
      candidates.clear();
      for (int member : result) {
        reading.tick();
        candidates.or(incoming ? facts.relationsTo(member) : facts.relationsFrom(member));
      }
    }
    candidates.remove(reading.view().typeRelation());
    return count(
        candidates, relation -> having(facts, relation, incoming), equivalents::showsRelation);
  }

  /** Returns the objects of a relation, or else its subjects. */
  static Extent having(Facts facts, int relation, boolean incoming) {
    return incoming
        ? facts.relation(relation).inverse().sources()
        : Extents.or(
            List.of(facts.relation(relation).sources(), facts.attribute(relation).subjects()));
  }

  /** Counts by the subjects of a relation to the members, or else by its objects and literals. */
  private List<Count> values(Node property, boolean incoming) {
    int number = reading.dictionary().number(property);
    Relation relation = incoming ? facts.relation(number).inverse() : facts.relation(number);
    List<Count> counts =
        new ArrayList<>(
            neighbours(
                relation,
                relation.inverse()::targetsOf,
                number == reading.view().typeRelation()
                    ? equivalents::showsConcept
                    : equivalents::showsIndividual));
    Attribute attribute = facts.attribute(number);
    if (!incoming && attribute.size() > 0) {
      Multiset<Node> literals = HashMultiset.create();
      for (int member : result) {
        reading.tick();
        attribute.values(member).forEach(literals::add);
      }
      literals.forEachEntry((literal, count) -> counts.add(new Count(literal, count)));
    }
    return counts.stream()
        .collect(
            Comparators.least(
                Math.min(limit, counts.size()),
                Comparator.comparingLong((Count count) -> -count.members)
                    .thenComparing(
                        count -> TermCodec.encode(count.term), Arrays::compareUnsigned)));
  }

  /** Counts by the named graphs whose statements alone make an individual a member. */
  private List<Count> graphs(ConceptTree tree) {
    Map<Integer, RoaringBitmap> present = new HashMap<>();
    for (int member : reading.view().hasNamedGraphs() ? result : new RoaringBitmap()) {
      IntConsumer note =
          graph -> present.computeIfAbsent(graph, g -> new RoaringBitmap()).add(member);
      for (Literal literal : reading.records().literals(member, Keys.ABSENT)) {
        reading.tick();
        note.accept(literal.graph());
      }
      for (int list : reading.records().record(member).lists()) {
        Neighbours neighbours = reading.view().list(list).cursor().neighbours(member);
        for (int i = 0; i < neighbours.size(); i++) {
          reading.tick();
          note.accept(neighbours.graph(i));
        }
      }
    }
    present.remove(Keys.DEFAULT_GRAPH);
    RoaringBitmap graphs = new RoaringBitmap();
    present.keySet().forEach(graphs::add);
    return count(
        graphs,
        graph ->
            Extent.of(
                new TreeEvaluator(evaluator.evaluation(), Scope.of(graph))
                    .extent(tree)
                    .among(requireNonNull(present.get(graph)))),
        graph -> true);
  }

  /** Counts by target: set by set if there are few targets, and else member by member. */
  private List<Count> neighbours(
      Relation relation, IntFunction<Extent> sourcesOf, IntPredicate shown) {
    if (relation.size() == 0) {
      return List.of();
    }
    Extent targets = relation.inverse().sources();
    if (targets.estimate() * Extent.PROBE_COST < result.getLongCardinality()
        && relation.size() < result.getLongCardinality() * Extent.PROBE_COST * Extent.PROBE_COST) {
      return count(targets.all(), sourcesOf, shown);
    }
    int[] all = {};
    int size = 0;
    for (IntIterator members = result.getIntIterator(); members.hasNext(); ) {
      reading.tick();
      Neighbours neighbours = relation.targets(members.next());
      all = ArrayUtil.grow(all, size + neighbours.size());
      for (int i = 0; i < neighbours.size(); i++) {
        all[size++] = neighbours.get(i);
      }
    }
    Arrays.sort(all, 0, size);
    double[] counts = new double[size];
    int distinct = 0;
    for (int i = 0; i < size; i++) {
      if (distinct == 0 || all[distinct - 1] != all[i]) {
        all[distinct++] = all[i];
      }
      counts[distinct - 1]++;
    }
    return highest(
        reading, Arrays.copyOf(all, distinct), Arrays.copyOf(counts, distinct), limit, shown);
  }

  private List<Count> count(RoaringBitmap terms, IntFunction<Extent> having, IntPredicate shown) {
    int[] numbers = terms.toArray();
    double[] counts = new double[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      reading.tick();
      counts[i] = having.apply(numbers[i]).among(result).getCardinality();
    }
    return highest(reading, numbers, counts, limit, shown);
  }

  /** Returns the highest counts of the terms that are shown. */
  static List<Count> highest(
      ReadContext reading, int[] numbers, double[] counts, int limit, IntPredicate shown) {
    for (int taken = limit; ; taken = IntMath.saturatedMultiply(taken, 4)) {
      List<Count> best =
          Arrays.stream(TopK.indexes(reading, numbers, counts, taken))
              .filter(i -> counts[i] > 0 && shown.test(numbers[i]))
              .limit(limit)
              .mapToObj(i -> new Count(reading.dictionary().node(numbers[i]), (long) counts[i]))
              .toList();
      if (best.size() == limit || taken >= numbers.length) {
        return best;
      }
    }
  }
}
