package io.cairn.internal.query.sparql;

import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIter;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.main.OpExecutor;

/**
 * The way back from Jena to the {@link Operators}: for the pattern of an EXISTS within an
 * expression, and for the operands of the few operators that Jena runs itself.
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
    if (!(execCxt.getActiveGraph() instanceof ScopedGraph)) {
      return byJena(op, input);
    }
    return QueryIter.flatMap(input, row -> evaluate(op, row, execCxt), execCxt);
  }

  /** Returns an operator's solutions. Closing them closes whatever Jena has opened for them. */
  static QueryIterator evaluate(Op op, Binding outer, ExecutionContext context) {
    ExecutionContext own = ExecutionContext.fromFunctionEnv(context);
    return QueryIterPlainWrapper.create(
        Iter.onClose(
            new Operators(own, outer).evaluate(op),
            () -> Iter.toList(own.listOpenIterators()).forEach(QueryIterator::close)),
        context);
  }
}
