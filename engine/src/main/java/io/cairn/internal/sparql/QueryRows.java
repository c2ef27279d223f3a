package io.cairn.internal.sparql;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.store.IndexView;
import io.cairn.internal.store.Lease;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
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
  private final Lease<Binding> lease;
  private final AtomicBoolean cancelled;
  private final ReentrantLock reading = new ReentrantLock();

  /** Whether the lease has a row in hand. Jena asks more than once for each. */
  private boolean ready;

  /** Takes over the caller's hold on the view. */
  QueryRows(IndexView view, AtomicBoolean cancelled, Function<IndexView, Iterator<Binding>> rows) {
    super(cancelled);
    this.lease = Lease.of(view, rows);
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
    if (!ready) {
      reading.lock();
      try {
        ready = lease.hasNext();
      } catch (RuntimeException | Error e) {
        lease.close();
        throw e;
      } finally {
        reading.unlock();
      }
    }
    return ready;
  }

  @Override
  protected Binding moveToNextBinding() {
    ready = false;
    return requireNonNull(lease.next());
  }

  @Override
  protected void closeIterator() {
    if (reading.isLocked()) {
      cancelled.set(true);
    }
    reading.lock();
    try {
      lease.close();
    } finally {
      reading.unlock();
    }
  }

  @Override
  protected void requestCancel() {}

  @Override
  public void output(IndentedWriter out, SerializationContext context) {
    out.print("Cairn");
  }
}
