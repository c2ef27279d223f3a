package io.cairn.internal.index.write;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The thread that works Lucene's writer. An interrupt closes the file channel that a thread is
 * using, and with it that writer or its lock; so no thread of the application may touch them.
 */
final class WriterThread implements AutoCloseable {
  private final ScheduledExecutorService executor = Threads.scheduler("writer");
  private volatile @Nullable Thread thread;
  private @Nullable Future<?> chore;

  /**
   * Runs some work and waits for its end, whatever happens. An interrupt is kept for the caller.
   */
  <T> T call(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    if (Thread.currentThread().equals(thread)) {
      task.run();
    } else {
      executor.execute(() -> run(task));
    }
    try {
      return requireNonNull(Uninterruptibles.getUninterruptibly(task));
    } catch (ExecutionException e) {
      throw explain(e);
    }
  }

  private void run(Runnable work) {
    thread = Thread.currentThread();
    work.run();
  }

  /** Runs a chore after a while, in place of any that is waiting. */
  synchronized void later(Duration delay, Runnable next) {
    if (chore != null) {
      chore.cancel(false);
    }
    if (!executor.isShutdown()) {
      chore = executor.schedule(() -> run(next), delay.toNanos(), TimeUnit.NANOSECONDS);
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
  public synchronized void close() {
    if (chore != null) {
      chore.cancel(false);
    }
    executor.shutdown();
  }
}
