package io.cairn.internal.query.sparql;

import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.iterator.QueryIter;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.main.OpExecutor;

/**
 * The way back from Jena to the planner, for the operands of the few operators that Jena runs
 * itself.
 */
final class IndexExecutor extends OpExecutor {
  IndexExecutor(ExecutionContext context) {
    super(context);
  }

  QueryIterator byJena(Op op, QueryIterator input) {
    return super.exec(op, input);
  }

  @Override
  protected QueryIterator exec(Op op, QueryIterator input) {
    if (!(execCxt.getActiveGraph() instanceof ScopedGraph graph)) {
      return byJena(op, input);
    }
    return QueryIter.flatMap(
        input,
        row ->
            QueryIterPlainWrapper.create(
                graph.source().evaluate(op, row, row.varsMentioned()), execCxt),
        execCxt);
  }
}
