package io.cairn.spark.internal.flow;

import io.cairn.Inference;
import io.cairn.internal.query.sparql.QuerySettings;
import java.io.Serializable;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.jspecify.annotations.Nullable;

/**
 * How a request sees every shard.
 *
 * @param graph the one graph whose statements count, or null for the default graph of the query
 * @param stemmed the languages whose stems any shard has
 */
public record ShardQuerySettings(
    QuerySettings querySettings, @Nullable Node graph, Set<String> stemmed)
    implements Serializable {
  /** All asserted statements. */
  public static final ShardQuerySettings PLAIN =
      new ShardQuerySettings(new QuerySettings(Inference.NONE, true), null, Set.of());
}
