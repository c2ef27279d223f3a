package io.cairn.spark.internal.query;

import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.spark.internal.flow.Jobs;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.query.Query;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.engine.PlanOp;
import org.apache.jena.sparql.engine.QueryEngineFactory;
import org.apache.jena.sparql.engine.QueryEngineRegistry;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.QueryExecBuilder;
import org.apache.jena.sparql.util.Context;

/** Lets Jena's execution of a query, with its forms of result and its time limit, run on shards. */
public record ClusterEngine(ClusterView committed, QuerySettings querySettings)
    implements QueryEngineFactory {
  /** Returns the builder of a query's execution. */
  public QueryExecBuilder builder(Query query) {
    if (query.isDescribeType()) {
      throw Request.refusal("DESCRIBE");
    }
    QueryEngineRegistry engines = new QueryEngineRegistry();
    engines.add(this);
    return QueryExec.dataset(DatasetGraphFactory.empty())
        .query(query)
        .set(ARQConstants.registryQueryEngines, engines);
  }

  @Override
  public boolean accept(Query query, DatasetGraph dataset, Context context) {
    return true;
  }

  @Override
  public boolean accept(Op op, DatasetGraph dataset, Context context) {
    return false;
  }

  @Override
  public org.apache.jena.sparql.engine.Plan create(
      Query query, DatasetGraph dataset, Binding input, Context context) {
    AtomicBoolean cancelled = Context.getOrSetCancelSignal(context);
    // Jena holds a lock while it plans, which its timer would wait for: so the work comes later.
    Iterator<Binding> rows =
        Iter.flatMap(
            Iter.singletonIterator(query),
            unused -> {
              Request request =
                  new Request(
                      committed,
                      querySettings,
                      new Jobs(committed.spark, cancelled::get, QueryCancelledException::new),
                      step -> {});
              return DistributedAlgebra.fetch(DistributedAlgebra.of(query, request), request);
            });
    return new PlanOp(OpTable.unit(), () -> {}, QueryIterPlainWrapper.create(rows));
  }

  @Override
  public org.apache.jena.sparql.engine.Plan create(
      Op op, DatasetGraph dataset, Binding input, Context context) {
    throw new UnsupportedOperationException("only a whole query is accepted");
  }
}
