package io.cairn.app.output;

import io.cairn.updater.ScheduledSync;
import io.cairn.updater.SyncReport;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Writes one line for each run, after its warnings. Failures go to standard error. */
public final class SyncLog implements ScheduledSync.Listener {
  private final Console console;
  private final String what;

  /** A schedule would otherwise repeat a warning for as long as its cause lasts. */
  private List<String> lastWarnings = List.of();

  public SyncLog(Console console, boolean dryRun) {
    this.console = console;
    this.what = dryRun ? "dry run" : "sync";
  }

  @Override
  public void finished(SyncReport report) {
    if (!report.warnings().equals(lastWarnings) || report.commits() > 0) {
      report.warnings().forEach(warning -> console.warn("warning: " + warning));
    }
    lastWarnings = report.warnings();
    try {
      console.println(Console.printable(now() + " " + what + ": " + report.summary()));
      console.out().flush();
    } catch (StandardOutput.Failure e) {
      // A log that has lost its reader or its disk must not end the schedule.
      ErrorReporter.trace(e, console);
    }
  }

  @Override
  public void failed(Throwable failure) {
    console.warn(now() + " " + what + " failed: " + ErrorReporter.describe(failure));
    ErrorReporter.trace(failure, console);
  }

  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }
}
