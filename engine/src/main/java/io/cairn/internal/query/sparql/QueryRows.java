package io.cairn.internal.query.sparql;

import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.ViewIterator;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIteratorBase;
import org.apache.jena.sparql.serializer.SerializationContext;

/**
 * A query's rows. Another thread may cancel or close them, but the view is not let go while the
 * reading thread is inside it.
 */
final class QueryRows extends QueryIteratorBase {
  private final ViewIterator<Binding> lease;
  private final AtomicBoolean cancelled;

  /** Takes over the caller's hold on the view. */
  QueryRows(IndexView view, AtomicBoolean cancelled, Function<IndexView, Iterator<Binding>> rows) {
    super(cancelled);
    this.lease = ViewIterator.of(view, rows);
    this.cancelled = cancelled;
  }

  /** Returns what throws once a query has been cancelled, or its thread interrupted. */
  static Runnable checkpoint(AtomicBoolean cancelled) {
    return () -> {
      if (cancelled.get() || Thread.currentThread().isInterrupted()) {
        throw new QueryCancelledException();
      }
    };
  }

  @Override
  protected boolean hasNextBinding() {
    return lease.hasNext();
  }

  @Override
  protected Binding moveToNextBinding() {
    return lease.next();
  }

  @Override
  protected void closeIterator() {
    if (lease.mayBeReadElsewhere()) {
      cancelled.set(true);
    }
    lease.close();
  }

  @Override
  protected void requestCancel() {}

  @Override
  public void output(IndentedWriter out, SerializationContext context) {
    out.print("Cairn");
  }
}
