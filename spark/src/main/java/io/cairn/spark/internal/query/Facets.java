package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Ordering;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.search.SearchPage;
import io.cairn.internal.search.explore.FacetCounter;
import io.cairn.internal.search.explore.FacetDimension;
import io.cairn.internal.search.explore.Labels;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Key;
import io.cairn.spark.internal.flow.Shard;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.vocabulary.RDF;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Counts the members of a result by what they have. What a member's home knows, the engine counts
 * there and the counts add up. Anything else is an expansion, whose distinct pairs are counted.
 *
 * @param members the result, at their homes
 */
record Facets(Request request, DistributedTable members, String language) {
  private static final Var MEMBER = Var.alloc(Tree.MEMBER);
  private static final Var VALUE = Var.alloc("#value");
  private static final Var OTHER = Var.alloc("#other");

  private record Count(Key term, long members) implements Serializable, Comparable<Count> {
    @Override
    public int compareTo(Count other) {
      return members != other.members
          ? Long.compare(other.members, members)
          : term.compareTo(other.term);
    }
  }

  /** Refuses a facet that is not supported, and asks for the inference that any other needs. */
  static void prepare(FacetDimension aspect, Request request) {
    request.require(patternOf(aspect));
  }

  private static Triple patternOf(FacetDimension aspect) {
    return switch (aspect.kind()) {
      case CONCEPTS -> Triple.create(MEMBER, RDF.Nodes.type, VALUE);
      case OUTGOING -> Triple.create(MEMBER, VALUE, OTHER);
      case INCOMING -> Triple.create(OTHER, VALUE, MEMBER);
      case OBJECTS -> Triple.create(MEMBER, aspect.relation(), VALUE);
      case SUBJECTS -> Triple.create(VALUE, aspect.relation(), MEMBER);
      case GRAPHS -> throw Request.refusal("the facet of graphs");
    };
  }

  List<SearchPage.FacetCount> count(FacetDimension aspect, int most) {
    Expansion expansion = new Expansion(request);
    Triple pattern = patternOf(aspect);
    Star star = expansion.starOf(pattern);
    // Which relations a member has does not depend on where they lead in the end.
    boolean ofRelations = pattern.getPredicate().isVariable();
    boolean walks = !ofRelations && expansion.isTransitive(pattern);
    JavaPairRDD<Key, Long> counts =
        MEMBER.equals(star.centre()) && !walks
            ? atHomes(aspect)
            : ofPairs(
                walks ? expansion.follow(members, pattern) : expansion.extend(members, star),
                ofRelations);
    JavaRDD<Count> sums =
        counts
            .reduceByKey(Long::sum, request.partitioner.shards())
            .map(entry -> new Count(entry._1(), entry._2()));
    return labelled(request.jobs.run(() -> highest(sums, most)));
  }

  private static List<Count> highest(JavaRDD<Count> counts, int most) {
    List<Count> best =
        counts
            .mapPartitions(part -> Ordering.<Count>natural().leastOf(part, most).iterator())
            .collect();
    return Ordering.<Count>natural().leastOf(best, most);
  }

  private JavaPairRDD<Key, Long> atHomes(FacetDimension aspect) {
    return JavaPairRDD.fromJavaRDD(
        request
            .shards()
            .each(
                members,
                (before, rows) -> {
                  Shard shard = before.with(ReceivedRows.take(before, 0, rows, 1, false), false);
                  FacetCounter counter =
                      new FacetCounter(
                          shard.trees(), requireNonNull(shard.imports().set(0)), Integer.MAX_VALUE);
                  return counter.by(aspect, new ConceptTree.Anything()).stream()
                      .map(
                          count ->
                              new Tuple2<>(
                                  new Key(TermCodec.encode(count.term())), count.members()))
                      .iterator();
                }));
  }

  private JavaPairRDD<Key, Long> ofPairs(DistributedTable matches, boolean ofRelations) {
    byte[] type = TermCodec.encode(RDF.Nodes.type);
    return matches
        .project(List.of(VALUE.getName(), Tree.MEMBER))
        .filter(row -> !ofRelations || !Arrays.equals(row[0], type))
        .distinct(request.partitioner.shards())
        .rows()
        .mapToPair(row -> new Tuple2<>(new Key(row[0]), 1L));
  }

  private List<SearchPage.FacetCount> labelled(List<Count> counts) {
    String wanted = language;
    JavaRDD<Tuple2<Key, String>> atHomes =
        request
            .shards()
            .each(
                shard -> {
                  Labels labels = new Labels(shard.reading(), wanted);
                  return counts.stream()
                      .map(Count::term)
                      .filter(term -> shard.isHome(term.bytes()))
                      .map(term -> new Tuple2<>(term, labels.of(TermCodec.decode(term.bytes()))))
                      .iterator();
                });
    Map<Key, String> labels =
        request.jobs.run(atHomes::collect).stream()
            .collect(Collectors.toMap(Tuple2::_1, Tuple2::_2));
    return counts.stream()
        .map(
            count ->
                new SearchPage.FacetCount(
                    TermCodec.decode(count.term.bytes()),
                    requireNonNull(labels.get(count.term)),
                    count.members))
        .toList();
  }
}
