package io.cairn.internal.index.store;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.atlas.iterator.IteratorCloseable;
import org.jspecify.annotations.Nullable;

/**
 * An iterator that keeps its view open for as long as it may read it. Reading a view that another
 * thread unmaps would crash the JVM, and callers of Jena's {@code find} rarely close what they get;
 * so the view is let go at the end, on closing, or when the iterator becomes garbage.
 */
public final class ViewIterator<T> implements IteratorCloseable<T> {
  private static final Cleaner CLEANER = Cleaner.create();

  private final Iterator<T> items;
  private final Cleaner.Cleanable release;
  private final IndexView view;
  private volatile boolean closed;
  private @Nullable T next;

  /** The thread that read last. No other can know that it is not reading still. */
  private volatile @Nullable Thread reader;

  private ViewIterator(IndexView view, Iterator<T> items) {
    this.items = items;
    this.view = view;
    this.release =
        CLEANER.register(
            this,
            () -> {
              try (view) {
                Iter.close(items);
              }
            });
  }

  /**
   * Takes over the caller's hold on {@code view}, also if {@code source} fails. The items are
   * closed before it, if they can be.
   */
  public static <T> ViewIterator<T> of(IndexView view, Function<IndexView, Iterator<T>> source) {
    try {
      return new ViewIterator<>(view, source.apply(view));
    } catch (RuntimeException | Error e) {
      view.close();
      throw view.explain(e);
    }
  }

  @Override
  public boolean hasNext() {
    if (next != null) {
      return true;
    }
    if (!Thread.currentThread().equals(reader)) {
      reader = Thread.currentThread();
    }
    try {
      if (!closed && items.hasNext()) {
        next = items.next();
        return true;
      }
      close();
      return false;
    } catch (RuntimeException | Error e) {
      close();
      throw view.explain(e);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public T next() {
    T item = hasNext() ? next : null;
    if (item == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return item;
  }

  /** Ends the iteration. If another thread was reading, the view goes when that reads again. */
  @Override
  public void close() {
    closed = true;
    if (!mayBeReadElsewhere()) {
      release.clean();
    }
  }

  /** Tells whether another thread could be reading at this moment. */
  public boolean mayBeReadElsewhere() {
    Thread last = reader;
    return last != null && !last.equals(Thread.currentThread()) && last.isAlive();
  }
}
