package io.cairn.internal.index.write;

import com.google.common.base.Throwables;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The thread on which all writing happens. An interrupt closes the file channel that a thread is
 * using, and with it Lucene's writer or its lock; so no thread of the application may touch them.
 * Its interrupt becomes a request to stop, which the work honours at its checkpoints.
 */
final class WriterThread implements AutoCloseable {
  private static final long IDLE_MILLIS = 1000;

  private final ScheduledExecutorService executor = Threads.scheduler("writer");
  private @Nullable Future<?> chore;
  private volatile boolean stopRequested;

  /**
   * Runs some work and waits for its end, whatever happens. An interrupt is kept for the caller.
   */
  <T> T call(Callable<T> work) {
    boolean interrupted = Thread.interrupted();
    stopRequested = interrupted;
    try {
      Future<T> result = executor.submit(work);
      while (true) {
        try {
          return result.get();
        } catch (InterruptedException e) {
          interrupted = true;
          stopRequested = true;
        }
      }
    } catch (ExecutionException e) {
      throw explain(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** From the work on this thread: runs a chore in a second, in place of any that is waiting. */
  void whenIdle(Runnable next) {
    if (chore != null) {
      chore.cancel(false);
    }
    chore = executor.schedule(next, IDLE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Throws if the thread that waits for the work was interrupted. */
  void checkpoint() {
    if (stopRequested) {
      throw StorageErrors.interrupted();
    }
  }

  /** Returns the failure of work on another thread, in a form to throw on this one. */
  static RuntimeException explain(ExecutionException wrapped) {
    Throwable failure = Objects.requireNonNull(wrapped.getCause());
    if (failure instanceof IOException e) {
      return StorageErrors.of(e);
    }
    // Lucene reports an earlier failure of the disk as the reason why its writer is closed.
    if (failure instanceof UncheckedIOException || failure instanceof IllegalStateException) {
      for (Throwable cause : Throwables.getCausalChain(failure)) {
        if (cause instanceof IOException e) {
          return StorageErrors.of(e);
        }
      }
    }
    Throwables.throwIfUnchecked(failure);
    return new IllegalStateException(failure);
  }

  @Override
  public void close() {
    executor.shutdown();
  }
}
