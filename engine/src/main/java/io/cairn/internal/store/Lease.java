package io.cairn.internal.store;

import com.google.common.collect.AbstractIterator;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Iterator;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.IteratorCloseable;
import org.jspecify.annotations.Nullable;

/**
 * An iterator that keeps its view open for as long as it may read it. Reading a view that another
 * thread unmaps would crash the JVM, and callers of Jena's {@code find} rarely close what they get;
 * so the view is let go at the end, on closing, or when the iterator becomes garbage.
 */
public final class Lease<T> extends AbstractIterator<T> implements IteratorCloseable<T> {
  private static final Cleaner CLEANER = Cleaner.create();

  private final Iterator<T> items;
  private final Cleaner.Cleanable release;
  private final IndexView view;
  private volatile boolean closed;

  /** The thread that read last. No other can know that it is not reading still. */
  private volatile @Nullable Thread reader;

  private Lease(IndexView view, Iterator<T> items) {
    this.items = items;
    this.view = view;
    this.release = CLEANER.register(this, view::close);
  }

  /** Takes over the caller's hold on {@code view}, also if {@code source} fails. */
  public static <T> Lease<T> of(IndexView view, Function<IndexView, Iterator<T>> source) {
    try {
      return new Lease<>(view, source.apply(view));
    } catch (RuntimeException | Error e) {
      view.close();
      throw view.explain(e);
    }
  }

  @Override
  protected @Nullable T computeNext() {
    if (!Thread.currentThread().equals(reader)) {
      reader = Thread.currentThread();
    }
    try {
      if (!closed && items.hasNext()) {
        return items.next();
      }
      close();
      return endOfData();
    } catch (RuntimeException | Error e) {
      close();
      throw view.explain(e);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Ends the iteration. If another thread was reading, the view goes when that reads again. */
  @Override
  public void close() {
    closed = true;
    Thread last = reader;
    if (last == null || last.equals(Thread.currentThread()) || !last.isAlive()) {
      release.clean();
    }
  }
}
