package io.cairn.spark.internal.query;

import io.cairn.CairnException;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.rdf.term.Prefixes;
import io.cairn.internal.reason.CrossShardRules;
import io.cairn.internal.reason.CrossShardRules.Crossing;
import io.cairn.internal.reason.CrossShardRules.Spread;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Jobs;
import io.cairn.spark.internal.flow.ShardQuerySettings;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.flow.SparkSettings;
import io.cairn.spark.internal.flow.TermPartitioner;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** What the steps of one query or search share, within one scope of graphs. For one thread. */
public final class Request {
  final ClusterView committed;
  final Jobs jobs;
  final TermPartitioner partitioner;
  final long broadcastRows;

  private final QuerySettings querySettings;
  private final ShardQuerySettings shardSettings;
  private final @Nullable CrossShardRules crossings;
  private final Consumer<String> steps;
  private final Set<Crossing> needed = new LinkedHashSet<>();

  /** Starts a request, which tells {@code steps} what it has the shards do. */
  public Request(
      ClusterView committed, QuerySettings querySettings, Jobs jobs, Consumer<String> steps) {
    this(committed, querySettings, null, jobs, steps);
  }

  private Request(
      ClusterView committed,
      QuerySettings querySettings,
      @Nullable Node graph,
      Jobs jobs,
      Consumer<String> steps) {
    this.committed = committed;
    this.jobs = jobs;
    this.steps = steps;
    this.querySettings = querySettings;
    this.partitioner = new TermPartitioner(committed.manifest().shards().size());
    this.broadcastRows = SparkSettings.broadcastRows(committed.spark.sc().conf());
    this.shardSettings =
        new ShardQuerySettings(querySettings, graph, committed.survey(jobs).stemmed());
    this.crossings = committed.crossings(querySettings.inference(), jobs);
  }

  static CairnException refusal(String what) {
    return new CairnException(CairnException.Kind.QUERY, what + " is not supported on a cluster");
  }

  /** Returns a request on the statements of one graph. */
  Request within(Node graph) {
    return new Request(committed, querySettings, graph, jobs, steps);
  }

  boolean infers() {
    return crossings != null;
  }

  Spread spread(Node relation) {
    return crossings == null ? Spread.ASSERTED : crossings.spread(new Role(relation, false));
  }

  /** Returns the relations whose pairs may span any number of shards. */
  List<Node> transitiveRelations() {
    return crossings == null
        ? List.of()
        : crossings.relations().stream()
            .filter(relation -> !spread(relation).closures().isEmpty())
            .toList();
  }

  /** Notes that the shards will be asked about a pattern. */
  void require(Triple pattern) {
    if (crossings == null) {
      return;
    }
    Node predicate = pattern.getPredicate();
    if (predicate.isVariable()) {
      crossings.relations().forEach(relation -> needed.addAll(crossings.ofRelation(relation)));
    } else {
      needed.addAll(crossings.ofRelation(predicate));
    }
    if (predicate.isVariable() || predicate.equals(RDF.Nodes.type)) {
      needed.addAll(
          pattern.getObject().isVariable()
              ? crossings.ofAllConcepts()
              : crossings.ofConcept(pattern.getObject()));
    }
  }

  /** Returns shards in which the rules give all that has been required, at an individual's home. */
  Shards shards() {
    return committed.shards(shardSettings, needed, jobs, steps);
  }

  long count(DistributedTable table) {
    return jobs.run(table.rows()::count);
  }

  void note(String step) {
    steps.accept(step);
  }

  String spell(List<Triple> patterns) {
    Map<String, String> prefixes = Prefixes.with(committed.manifest().prefixes());
    return patterns.stream()
        .map(
            pattern ->
                Stream.of(pattern.getSubject(), pattern.getPredicate(), pattern.getObject())
                    .map(term -> Prefixes.spell(term, prefixes))
                    .collect(Collectors.joining(" ")))
        .collect(Collectors.joining(" . ", "{ ", " }"));
  }
}
