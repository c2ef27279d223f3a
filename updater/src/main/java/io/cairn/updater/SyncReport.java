package io.cairn.updater;

import io.cairn.Changes;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What one run did, or in a dry run would do.
 *
 * @param before the version or changeset at which the index stood
 * @param after the one at which it stands now
 * @param changes the statements that came and went
 * @param commits how many commits that took; none if there was nothing new
 * @param waitingFor what the source has announced but not finished publishing
 * @param skippedLines the lines that could not be read
 * @param warnings what an operator should know, such as the first of those lines
 * @param elapsed how long the run took
 */
public record SyncReport(
    Optional<String> before,
    Optional<String> after,
    Changes changes,
    int commits,
    Optional<String> waitingFor,
    long skippedLines,
    List<String> warnings,
    Duration elapsed) {

  /** Copies the list. */
  public SyncReport {
    warnings = List.copyOf(warnings);
  }

  /** Returns one line for a log. */
  public String summary() {
    String position = after.orElse("the start");
    String done =
        commits == 0
            ? "nothing new, at " + position
            : String.format(
                Locale.ROOT,
                "%s%s: %,d added, %,d removed",
                before.map(from -> from + " -> ").orElse(""),
                position,
                changes.added(),
                changes.removed());
    return done
        + (skippedLines == 0
            ? ""
            : String.format(
                Locale.ROOT,
                ", %,d bad line%s skipped",
                skippedLines,
                skippedLines == 1 ? "" : "s"))
        + waitingFor.map(what -> "; waiting for " + what).orElse("")
        + String.format(Locale.ROOT, " (%.1f s)", elapsed.toMillis() / 1000.0);
  }
}
