package io.cairn.updater;

import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.fetch.TransientFailure;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;

/**
 * Runs that follow a {@link Schedule} in one thread, until this is closed. A failure ends only its
 * run. If the index was locked or the source out of reach, the next run comes after a minute at the
 * latest, then after two, and so on up to an hour. {@link SyncStatus} tells how things stand.
 */
public final class ScheduledSync implements AutoCloseable {
  /**
   * Hears of each run, on the schedule's thread. What it throws goes to that thread's handler of
   * uncaught exceptions, and the schedule goes on.
   */
  public interface Listener {
    /** Reports a run that succeeded. */
    void finished(SyncReport report);

    /** Reports a run that failed, as a rule with a {@link CairnException}. */
    void failed(Throwable failure);
  }

  private static final Duration FIRST_RETRY = Duration.ofMinutes(1);
  private static final Duration LAST_RETRY = Duration.ofHours(1);

  /** Sleeping stops while a machine is suspended, so the clock is read at least this often. */
  private static final Duration NAP = Duration.ofSeconds(30);

  private final Supplier<SyncReport> run;
  private final Schedule schedule;
  private final Listener listener;
  private final Thread thread = new Thread(this::loop, "cairn-sync");
  private volatile boolean closed;
  private int failuresInARow;

  private ScheduledSync(Supplier<SyncReport> run, Schedule schedule, Listener listener) {
    this.run = run;
    this.schedule = schedule;
    this.listener = listener;
  }

  static ScheduledSync start(Supplier<SyncReport> run, Schedule schedule, Listener listener) {
    var scheduled = new ScheduledSync(run, schedule, listener);
    scheduled.thread.start();
    return scheduled;
  }

  private void loop() {
    Duration retry = FIRST_RETRY;
    Instant start = schedule.first(Instant.now());
    while (sleepUntil(start)) {
      boolean tryEarly = runOnce();
      Instant now = Instant.now();
      start =
          tryEarly
              ? Comparators.min(schedule.next(now), now.plus(retry))
              : schedule.next(now).plus(schedule.backOff(failuresInARow));
      retry = tryEarly ? Comparators.min(retry.multipliedBy(2), LAST_RETRY) : FIRST_RETRY;
    }
  }

  /** Runs, and tells whether that failed for a reason that may soon pass. */
  private boolean runOnce() {
    SyncReport report;
    try {
      report = run.get();
      failuresInARow = 0;
    } catch (RuntimeException | Error e) {
      failuresInARow++;
      if (!closed) {
        tell(() -> listener.failed(e));
      }
      return e instanceof CairnException known
          && (known.kind() == Kind.LOCKED || known.getCause() instanceof TransientFailure);
    }
    tell(() -> listener.finished(report));
    return false;
  }

  private void tell(Runnable news) {
    try {
      news.run();
    } catch (RuntimeException e) {
      thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
    }
  }

  private boolean sleepUntil(Instant time) {
    try {
      while (!closed && Instant.now().isBefore(time)) {
        Thread.sleep(
            Math.max(1, Comparators.min(Duration.between(Instant.now(), time), NAP).toMillis()));
      }
      return !closed;
    } catch (InterruptedException e) {
      return false;
    }
  }

  /** Waits until the schedule has been closed and its thread has ended. */
  public void await() throws InterruptedException {
    thread.join();
  }

  /** Stops, and waits for that. A commit that has begun is finished; other work is given up. */
  @Override
  public void close() {
    closed = true;
    if (!Thread.currentThread().equals(thread)) {
      thread.interrupt();
      Uninterruptibles.joinUninterruptibly(thread);
    }
  }
}
