package io.cairn.updater.internal.fetch;

import com.google.common.collect.Comparators;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.CairnException;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import java.time.Duration;
import org.apache.lucene.util.IOSupplier;

/** Tries a step again after each {@link TransientFailure}, with pauses that double. */
public record Retries(int times, Duration firstPause) {
  public static final int DEFAULT_COUNT = 5;

  private static final Duration MAX_PAUSE = Duration.ofMinutes(1);

  /** A server that asks for more patience than this ends the run. */
  private static final Duration MAX_WAIT = Duration.ofMinutes(15);

  @CanIgnoreReturnValue
  public <T> T call(IOSupplier<T> step) throws IOException {
    Duration pause = firstPause;
    int failures = 0;
    while (true) {
      StorageErrors.checkInterrupt();
      try {
        return step.get();
      } catch (TransientFailure e) {
        if (e.progressed) {
          failures = 0;
          pause = firstPause;
        } else if (++failures > times || e.wait.compareTo(MAX_WAIT) > 0) {
          String tried = failures == 1 ? "" : " (tried " + failures + " times)";
          throw new CairnException(e.kind, e.getMessage() + tried, e);
        }
        sleep(Comparators.max(pause, e.wait));
        pause = Comparators.min(pause.multipliedBy(2), MAX_PAUSE);
      }
    }
  }

  /** Sleeps, and fails if this thread is interrupted. */
  public static void sleep(Duration time) {
    try {
      Thread.sleep(Math.max(0, time.toMillis()));
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  static CairnException interrupted() {
    Thread.currentThread().interrupt();
    return StorageErrors.interrupted();
  }
}
