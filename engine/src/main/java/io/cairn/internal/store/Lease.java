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
  private boolean closed;

  private Lease(IndexView view, Iterator<T> items) {
    this.items = items;
    this.release = CLEANER.register(this, view::close);
  }

  /** Takes over the caller's hold on {@code view}, also if {@code source} fails. */
  public static <T> Lease<T> of(IndexView view, Function<IndexView, Iterator<T>> source) {
    try {
      return new Lease<>(view, source.apply(view));
    } catch (RuntimeException e) {
      view.close();
      throw e;
    }
  }

  @Override
  protected @Nullable T computeNext() {
    try {
      if (!closed && items.hasNext()) {
        return items.next();
      }
      close();
      return endOfData();
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public void close() {
    closed = true;
    release.clean();
  }
}
