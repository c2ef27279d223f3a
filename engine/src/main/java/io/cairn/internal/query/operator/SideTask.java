package io.cairn.internal.query.operator;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import io.cairn.internal.runtime.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Work that a query offers to another core. If no thread has taken it up by the time that it is
 * needed, the query's own thread does it, so a busy process loses nothing by offering.
 */
final class SideTask implements AutoCloseable {
  private final AtomicBoolean isTaken = new AtomicBoolean();
  private final CompletableFuture<@Nullable Throwable> outcome = new CompletableFuture<>();
  private @Nullable Runnable work;

  private SideTask(Runnable work) {
    this.work = work;
  }

  static SideTask start(Runnable work) {
    SideTask task = new SideTask(work);
    Threads.queries().execute(task::run);
    return task;
  }

  private void run() {
    if (isTaken.compareAndSet(false, true)) {
      try {
        requireNonNull(work).run();
        outcome.complete(null);
      } catch (RuntimeException | Error e) {
        outcome.complete(e);
      } finally {
        work = null;
      }
    }
  }

  boolean isDone() {
    return outcome.isDone();
  }

  /** Returns once the work is done, or throws what it threw. */
  void finish() {
    run();
    Throwable failure = outcome.join();
    if (failure != null) {
      Throwables.throwIfUnchecked(failure);
    }
  }

  /**
   * Drops the work, or waits for it if it has begun: it reads a view that may be about to close.
   */
  @Override
  public void close() {
    if (isTaken.compareAndSet(false, true)) {
      work = null;
      outcome.complete(null);
    }
    var unused = outcome.join();
  }
}
