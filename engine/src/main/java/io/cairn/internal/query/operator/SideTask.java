package io.cairn.internal.query.operator;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.runtime.Threads;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Work that a query offers to another core. If no thread has taken it up by the time that it is
 * needed, the query's own thread does it, so a busy process loses nothing by offering.
 */
final class SideTask implements AutoCloseable {
  private static final long CHECK_MILLIS = 10;

  private final Execution fork;
  private final AtomicBoolean isTaken = new AtomicBoolean();
  private final CompletableFuture<@Nullable Throwable> outcome = new CompletableFuture<>();
  private @Nullable Runnable work;

  private SideTask(Execution fork, Runnable work) {
    this.fork = fork;
    this.work = work;
  }

  /** Offers work that reads only through a fork of its query. */
  static SideTask start(Execution fork, Runnable work) {
    SideTask task = new SideTask(fork, work);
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
  void finish(ReadContext waiting) {
    run();
    while (!outcome.isDone()) {
      waiting.check();
      try {
        outcome.get(CHECK_MILLIS, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (TimeoutException | ExecutionException ignored) {
        // The loop checks again, and a failure is the outcome's value.
      }
    }
    Throwable failure = outcome.join();
    if (failure != null) {
      Throwables.throwIfUnchecked(failure);
    }
  }

  /**
   * Drops the work, or stops it and waits if it has begun: it reads a view that may be about to
   * close.
   */
  @Override
  public void close() {
    if (isTaken.compareAndSet(false, true)) {
      work = null;
      outcome.complete(null);
    }
    fork.isUnwanted.set(true);
    var unused = outcome.join();
    fork.isUnwanted.set(false);
  }
}
