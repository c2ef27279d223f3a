package io.cairn.spark.internal.query;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterators;
import io.cairn.internal.query.sparql.QueryDataset;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.search.rank.TextScorer;
import io.cairn.spark.internal.flow.Cells;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.flow.TermPartitioner;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.ARQ;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * Patterns that one shard can answer whole: those about one individual, at its home.
 *
 * @param centre that individual, or null for one pattern whose matches may be in any shard
 */
record Star(List<Triple> patterns, @Nullable Node centre) implements Serializable {
  List<String> variables() {
    return RowCodec.ofPatterns(patterns);
  }

  /** Tells whether a row with these columns says in which shard its matches are. */
  boolean isRouted(List<String> bound) {
    return centre != null && (!centre.isVariable() || bound.contains(centre.getName()));
  }

  double estimate(Shard shard) {
    try (QueryDataset dataset = dataset(shard)) {
      return dataset.source().estimate(patterns);
    }
  }

  private static QueryDataset dataset(Shard shard) {
    return new QueryDataset(
        shard.evaluation(),
        shard.scope(),
        TextScorer::of,
        Suppliers.memoize(ARQ.getContext()::copy));
  }

  /** Extends distinct rows by the matches. Given none, it finds all matches. */
  DistributedTable extend(@Nullable DistributedTable input, Request request) {
    Shards shards = request.shards();
    DistributedTable inbox = deliver(input, shards, request);
    List<String> given = inbox.columns();
    List<String> columns = Stream.concat(given.stream(), variables().stream()).distinct().toList();
    DistributedTable matches =
        new DistributedTable(
            columns,
            shards.each(inbox, (shard, rows) -> match(shard, rows, given, columns)),
            centre != null && centre.isVariable() ? centre.getName() : null);
    return centre == null ? matches.distinct(request.partitioner.shards()) : matches;
  }

  private DistributedTable deliver(
      @Nullable DistributedTable input, Shards shards, Request request) {
    TermPartitioner partitioner = request.partitioner;
    String what = request.spell(patterns);
    if (input == null) {
      request.note("in every shard: " + what);
      return shards.everywhere(List.of(), List.<byte[][]>of(new byte[0][]));
    }
    if (centre == null || !isRouted(input.columns())) {
      request.note("send to all: " + what);
      return input.toAll(partitioner);
    }
    if (centre.isVariable()) {
      request.note(
          (centre.getName().equals(input.home())
                  ? "stay at the home of ?"
                  : "route to the home of ?")
              + centre.getName()
              + ": "
              + what);
      return input.toHomes(centre.getName(), partitioner);
    }
    request.note("route to one shard: " + what);
    int home = partitioner.home(TermCodec.encode(centre));
    return input.send(partitioner.shards(), row -> home);
  }

  /** Another shard may know of a match too, but only the home knows of all. */
  private Iterator<byte[][]> match(
      Shard shard, Iterator<byte[][]> rows, List<String> given, List<String> columns) {
    if (centre != null && !centre.isVariable() && !shard.isHome(TermCodec.encode(centre))) {
      return Collections.emptyIterator();
    }
    RowCodec in = RowCodec.of(given);
    QueryDataset dataset = dataset(shard);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> dataset.close());
    Iterator<byte[][]> matches =
        dataset
            .source()
            .join(Iterators.transform(rows, in::decode), in.variables(), patterns)
            .encoded(RowCodec.of(columns).variables(), Cells.UNBOUND);
    int place = centre != null && centre.isVariable() ? columns.indexOf(centre.getName()) : -1;
    return place < 0 ? matches : Iterators.filter(matches, row -> shard.isHome(row[place]));
  }
}
