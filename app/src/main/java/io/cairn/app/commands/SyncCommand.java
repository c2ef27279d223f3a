package io.cairn.app.commands;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.app.output.SyncLog;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.updater.Schedule;
import io.cairn.updater.ScheduledSync;
import io.cairn.updater.Sync;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cairn sync}. */
@Command(
    name = "sync",
    description = {
      "Keep an index in step with DBpedia's releases, live changesets or a patch log, and make it if need be.",
      "Give one of --releases, --databus, --live and --patch-log, and one of --once, --every and --cron. A patch log is followed every second by default."
    })
final class SyncCommand extends IndexCommand {
  @Mixin private SyncOptions options = new SyncOptions();

  @Option(names = "--dry-run", description = "Show what one run would change, and change nothing.")
  private boolean dryRun;

  @Override
  void run() throws InterruptedException {
    Sync sync = options.sync();
    Optional<Schedule> schedule = options.schedule(dryRun).filter(given -> !dryRun);
    if (!IndexFolder.hasCommit(index())) {
      options.requireFolder();
    }
    if (!dryRun) {
      upgradeBeforeWriting();
    }
    var log = new SyncLog(console(), dryRun, schedule.isPresent() && options.isPatchLog());
    var ended = new CountDownLatch(1);
    Thread worker = Thread.currentThread();
    Thread onSignal = new Thread(() -> stop(worker, ended, schedule.isPresent()));
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      if (schedule.isPresent()) {
        follow(sync, schedule.get(), log);
      } else {
        log.finished(dryRun ? sync.dryRun(index()) : sync.run(index()));
      }
    } finally {
      ended.countDown();
      try {
        Runtime.getRuntime().removeShutdownHook(onSignal);
      } catch (IllegalStateException e) {
        // The hook is running, and ends the process.
      }
    }
  }

  private void follow(Sync sync, Schedule schedule, SyncLog log) {
    try (ScheduledSync running = sync.start(index(), schedule, log)) {
      running.await();
      throw new IllegalStateException("the schedule has ended");
    } catch (InterruptedException stopped) {
      // Closing has waited for the run.
    }
  }

  /** Lets the run give up and tidy, on SIGTERM or Ctrl-C. For a schedule that is the normal end. */
  private static void stop(Thread worker, CountDownLatch ended, boolean scheduled) {
    worker.interrupt();
    Uninterruptibles.awaitUninterruptibly(ended);
    if (scheduled) {
      Runtime.getRuntime().halt(ExitCode.OK);
    }
  }
}
