package io.cairn.internal.query.sparql;

import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.query.eval.Plan;
import io.cairn.internal.query.functions.Ranker;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.jena.sparql.util.Context;

/**
 * How queries come at an index.
 *
 * @param views gives a view, which its taker closes
 */
public record IndexAccess(Supplier<IndexView> views, QuerySettings querySettings, Ranker ranker) {
  QueryDataset forQuery(
      IndexView view,
      Runnable checkpoint,
      Plan plan,
      Map<String, String> prefixes,
      Supplier<Context> settings) {
    return new QueryDataset(
        querySettings.evaluate(view, checkpoint, plan, prefixes),
        querySettings.defaultScope(),
        ranker,
        settings);
  }
}
