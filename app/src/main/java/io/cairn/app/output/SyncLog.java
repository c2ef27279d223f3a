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
  private final boolean isQuiet;
  private boolean isInStep;

  /** A schedule would otherwise repeat a warning for as long as its cause lasts. */
  private List<String> lastWarnings = List.of();

  /** Makes a log. A quiet one leaves out the runs that find nothing new, but for the first. */
  public SyncLog(Console console, boolean dryRun, boolean isQuiet) {
    this.isQuiet = isQuiet;
    this.console = console;
    this.what = dryRun ? "dry run" : "sync";
  }

  @Override
  public void finished(SyncReport report) {
    if (!report.warnings().equals(lastWarnings) || report.commits() > 0) {
      report.warnings().forEach(warning -> console.warn("warning: " + warning));
    }
    lastWarnings = report.warnings();
    if (isQuiet && isInStep && report.commits() == 0) {
      return;
    }
    isInStep = true;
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
    isInStep = false;
    console.warn(now() + " " + what + " failed: " + ErrorReporter.describe(failure));
    ErrorReporter.trace(failure, console);
  }

  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }
}
