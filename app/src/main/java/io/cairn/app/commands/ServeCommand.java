package io.cairn.app.commands;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.app.output.ErrorReporter;
import io.cairn.app.output.FeedStatus;
import io.cairn.app.output.SyncLog;
import io.cairn.app.server.Server;
import io.cairn.app.server.ServerSettings;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.internal.runtime.Threads;
import io.cairn.updater.Schedule;
import io.cairn.updater.ScheduledSync;
import io.cairn.updater.Sync;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

/** {@code cairn serve}. */
@Command(
    name = "serve",
    description = {
      "Serve an index over HTTP: a search page, SPARQL and a JSON API.",
      "It listens on this machine only and is read-only, unless told otherwise. With the options of"
          + " sync it also follows a feed."
    })
final class ServeCommand extends IndexCommand {
  @Mixin private ServeOptions options = new ServeOptions();
  @Mixin private SyncOptions feed = new SyncOptions();

  @Override
  void run() {
    ServerSettings settings = options.settings(this::wrongCall);
    Sync sync = feed.anyGiven() ? feed.sync() : null;
    Schedule schedule = sync == null ? null : feed.schedule(false).orElse(null);
    boolean writable = settings.access().writable();
    if ((sync != null || writable) && !IndexFolder.hasCommit(index())) {
      feed.requireFolder();
      Cairn.open(index()).close();
    }
    if (sync != null || writable) {
      upgradeBeforeWriting();
    }
    if (writable && feed.isPatchLog()) {
      console()
          .warn(
              "warning: what is written to a replica is lost when it next starts from a snapshot");
    }
    SyncLog log = new SyncLog(console(), false, schedule != null && feed.isPatchLog());
    if (sync != null && schedule == null) {
      log.finished(sync.run(index()));
    }
    CountDownLatch stop = new CountDownLatch(1);
    CountDownLatch stopped = new CountDownLatch(1);
    ScheduledExecutorService copier = Threads.scheduler("copier");
    try (Cairn cairn = writable ? Cairn.open(index()) : openForReading();
        Server server =
            new Server(cairn, settings, () -> FeedStatus.of(cairn, name -> name), this::report);
        ScheduledSync running =
            sync == null || schedule == null
                ? null
                : writable
                    ? sync.start(cairn, schedule, log)
                    : sync.start(index(), schedule, log)) {
      keepCopying(cairn, copier);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> onSignal(stop, stopped)));
      console()
          .warn(
              "Serving %s at %s (%s%s). Ctrl-C stops it."
                  .formatted(
                      index(),
                      server.uri(),
                      writable ? "writable" : "read-only",
                      running == null ? "" : ", in sync"));
      Uninterruptibles.awaitUninterruptibly(stop);
      copier.shutdownNow();
    }
    stopped.countDown();
  }

  /**
   * Each commit of an older format is read through a copy. Left to the requests, one that takes
   * longer than their time limit would be begun by each of them, and finished by none.
   */
  private void keepCopying(Cairn cairn, ScheduledExecutorService copier) {
    if (Upgrade.isNeeded(index())) {
      cairn.snapshot().close();
      var unused = copier.scheduleWithFixedDelay(() -> copy(cairn), 1, 1, TimeUnit.SECONDS);
    }
  }

  private static void copy(Cairn cairn) {
    try {
      cairn.snapshot().close();
    } catch (CairnException ignored) {
      // The requests meet the same failure, and report it.
    }
  }

  /** A signal is the normal end of a server, so it exits with success once all is closed. */
  private static void onSignal(CountDownLatch stop, CountDownLatch stopped) {
    stop.countDown();
    boolean closed = Uninterruptibles.awaitUninterruptibly(stopped, Duration.ofMinutes(1));
    Runtime.getRuntime().halt(closed ? ExitCode.OK : ExitCode.SOFTWARE);
  }

  private void report(Throwable failure) {
    console().warn("a request failed: " + ErrorReporter.describe(failure));
    ErrorReporter.trace(failure, console());
  }
}
