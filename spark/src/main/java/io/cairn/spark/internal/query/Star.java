package io.cairn.spark.internal.query;

import com.google.common.collect.Iterators;
import io.cairn.internal.eval.GraphPattern;
import io.cairn.internal.eval.Solutions;
import io.cairn.internal.term.TermCodec;
import io.cairn.spark.internal.flow.Placement;
import io.cairn.spark.internal.flow.Shard;
import io.cairn.spark.internal.flow.Shards;
import io.cairn.spark.internal.flow.Table;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/**
 * Patterns that one shard can answer whole: those about one individual, at its home.
 *
 * @param centre that individual, or null for one pattern whose matches may be in any shard
 */
record Star(List<Triple> patterns, @Nullable Node centre) implements Serializable {
  List<String> variables() {
    return Columns.ofPatterns(patterns);
  }

  /** Tells whether a row with these columns says in which shard its matches are. */
  boolean isRouted(List<String> bound) {
    return centre != null && (!centre.isVariable() || bound.contains(centre.getName()));
  }

  double estimate(Shard shard) {
    return Solutions.estimate(shard.evaluation(), new GraphPattern(patterns, shard.scope()));
  }

  /** Extends distinct rows by the matches. Given none, it finds all matches. */
  Table extend(@Nullable Table input, Request request) {
    Shards shards = request.shards();
    Table inbox = deliver(input, shards, request);
    List<String> given = inbox.columns();
    List<String> columns = Stream.concat(given.stream(), variables().stream()).distinct().toList();
    Table matches =
        new Table(
            columns,
            shards.each(inbox, (shard, rows) -> match(shard, rows, given, columns)),
            centre != null && centre.isVariable() ? centre.getName() : null);
    return centre == null ? matches.distinct(request.placement.shards()) : matches;
  }

  private Table deliver(@Nullable Table input, Shards shards, Request request) {
    Placement placement = request.placement;
    String what = request.spell(patterns);
    if (input == null) {
      request.note("in every shard: " + what);
      return shards.everywhere(List.of(), List.<byte[][]>of(new byte[0][]));
    }
    if (centre == null || !isRouted(input.columns())) {
      request.note("send to all: " + what);
      return input.toAll(placement);
    }
    if (centre.isVariable()) {
      request.note(
          (centre.getName().equals(input.home())
                  ? "stay at the home of ?"
                  : "route to the home of ?")
              + centre.getName()
              + ": "
              + what);
      return input.toHomes(centre.getName(), placement);
    }
    request.note("route to one shard: " + what);
    int home = placement.home(TermCodec.encode(centre));
    return input.send(placement.shards(), row -> home);
  }

  /** Another shard may know of a match too, but only the home knows of all. */
  private Iterator<byte[][]> match(
      Shard shard, Iterator<byte[][]> rows, List<String> given, List<String> columns) {
    if (centre != null && !centre.isVariable() && !shard.isHome(TermCodec.encode(centre))) {
      return Collections.emptyIterator();
    }
    Columns in = Columns.of(given);
    Columns out = Columns.of(columns);
    Iterator<byte[][]> matches =
        Iterators.transform(
            new Solutions(
                shard.evaluation(),
                new GraphPattern(patterns, shard.scope()),
                Iterators.transform(rows, in::decode)),
            solution -> out.encode(solution, shard.dictionary()));
    int place = centre != null && centre.isVariable() ? columns.indexOf(centre.getName()) : -1;
    return place < 0 ? matches : Iterators.filter(matches, row -> shard.isHome(row[place]));
  }
}
