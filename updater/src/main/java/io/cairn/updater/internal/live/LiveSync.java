package io.cairn.updater.internal.live;

import com.google.common.collect.Comparators;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.fetch.Retries;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One run over changesets.
 *
 * <p>Any part may be absent for good, so only a successor proves a changeset complete. The newest
 * has none: it is taken once it has settled, and the cursor notes which parts it had. Should
 * another turn up after all, the changeset is applied again. That is exact, because each of its
 * lines sets the state of statements whatever that was before.
 */
public final class LiveSync {
  private final Run run;
  private final Publisher publisher;
  private final Set<ChangesetId> skipped;
  private final Retries retries;

  public LiveSync(Run run, Publisher publisher, Set<ChangesetId> skipped) {
    this.run = run;
    this.publisher = publisher;
    this.skipped = skipped;
    this.retries = run.settings().retries();
  }

  /** Applies what follows the cursor, or without one what begins at {@code from}. */
  public void follow(@Nullable ChangesetId from) throws IOException {
    ChangesetId pointer = retries.call(publisher::pointer);
    run.sawNewest(pointer.toString());
    LiveCursor liveCursor = run.cursor().map(LiveCursor::of).orElse(null);
    if (liveCursor != null && liveCursor.id().isAfter(pointer)) {
      run.warn("the source ends at " + pointer + ", before the index's " + liveCursor.id());
      return;
    }
    ChangesetId start = liveCursor != null ? liveCursor.id() : from != null ? from : first();
    try (var backlog = new Backlog(run)) {
      try {
        walk(new ChangesetScan(publisher, retries, pointer, skipped), start, liveCursor, backlog);
      } catch (CairnException e) {
        if (e.kind() == Kind.INPUT) {
          backlog.commit(); // What precedes the failure is sound.
        }
        throw e;
      }
      backlog.commit();
    }
    if (run.cursor().map(cursor -> pointer.isAfter(LiveCursor.of(cursor).id())).orElse(true)) {
      run.waitFor(Comparators.max(pointer, start).toString());
    }
  }

  private ChangesetId first() throws IOException {
    return publisher
        .first()
        .orElseThrow(
            () ->
                new CairnException(
                    Kind.INPUT,
                    "the index has no cursor yet: name the first changeset to apply with --from YYYY-MM-DD-HH-NNNNNN"));
  }

  private void walk(
      ChangesetScan scan, ChangesetId start, @Nullable LiveCursor liveCursor, Backlog backlog)
      throws IOException {
    Changeset current = find(scan, start, liveCursor == null ? start : start.next()).orElse(null);
    if (current != null && !current.id().equals(start)) {
      warnOfAbsentStart(start, current.id(), liveCursor != null);
    }
    while (current != null) {
      Set<ChangesetPart> applied =
          liveCursor != null && current.id().equals(liveCursor.id())
              ? liveCursor.parts()
              : Set.of();
      Optional<Changeset> next;
      try {
        next = find(scan, current.id().next(), current.id().next());
      } catch (CairnException e) {
        if (e.kind() == Kind.INPUT) {
          take(current, applied, true, backlog);
        }
        throw e;
      }
      take(current, applied, next.isEmpty(), backlog);
      current = next.orElse(null);
    }
  }

  private void warnOfAbsentStart(ChangesetId start, ChangesetId found, boolean applied) {
    if (applied ? !found.equals(start.next()) : !found.hour().equals(start.hour())) {
      run.warn(
          "the source %s %s, and goes on at %s; any changeset that it dropped between them is lost"
              .formatted(applied ? "no longer has" : "does not have", start, found));
    }
  }

  /** Returns the first changeset from {@code start} on, and reports numbers that are left out. */
  private Optional<Changeset> find(ChangesetScan scan, ChangesetId start, ChangesetId expected)
      throws IOException {
    Changeset found = scan.from(start).orElse(null);
    if (found == null) {
      return Optional.empty();
    }
    Changeset first = scan.confirm(start, found);
    ChangesetId gap = Comparators.max(expected, new ChangesetId(first.id().hour(), 0));
    if (first.id().isAfter(gap)) {
      run.warn(
          "no changeset has a file from "
              + gap
              + " until "
              + first.id()
              + "; they are taken to be empty");
    }
    return Optional.of(first);
  }

  private void settle(Changeset newest) throws IOException {
    Duration wait = run.settings().settle().minus(newest.age());
    while (!newest.hasAllParts()) {
      Retries.sleep(wait);
      if (!newest.fetchMissing()) {
        return;
      }
      wait = run.settings().settle();
    }
  }

  /**
   * Adds a changeset to the backlog, unless it has no part but those that have been applied.
   *
   * @param newest whether no successor has been seen
   */
  private void take(
      Changeset changeset, Set<ChangesetPart> applied, boolean newest, Backlog backlog)
      throws IOException {
    if (skipped.contains(changeset.id())) {
      if (applied.isEmpty()) {
        run.warn("changeset " + changeset.id() + " is skipped, as asked");
        backlog.skip(changeset.id());
      }
      return;
    }
    if (!newest) {
      // Only what is absent after a successor was seen is absent for good. The age of a file proves
      // nothing, since a mirror gives its copies their old times.
      changeset.fetchMissing();
    }
    if (!applied.containsAll(changeset.parts())) {
      if (newest) {
        settle(changeset);
      }
      backlog.add(changeset);
    }
  }
}
