package io.cairn.updater.internal.live;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.fetch.Retries;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds changesets in order, up to the pointer. Nothing marks the end of an hour, and a changeset
 * whose parts are all empty has no file, so one that is absent is looked past, by a fixed distance
 * from the last that is known. A listing may be stale or cut short, so it only extends the search.
 */
final class ChangesetScan {
  /** How many absent changesets in a row end an hour. */
  static final int GAP = 32;

  /** How many show an hour without a listing to be idle, when they are its first. */
  static final int IDLE_GAP = 8;

  private final Publisher publisher;
  private final Retries retries;
  private final ChangesetId pointer;
  private final Set<ChangesetId> skipped;
  private boolean asksForListings = true;
  private @Nullable LocalDateTime listedHour;
  private Optional<Integer> listed = Optional.empty();

  ChangesetScan(
      Publisher publisher, Retries retries, ChangesetId pointer, Set<ChangesetId> skipped) {
    this.skipped = skipped;
    this.publisher = publisher;
    this.retries = retries;
    this.pointer = pointer;
  }

  /** Returns the first changeset from {@code start} on that has a file, or is to be skipped. */
  Optional<Changeset> from(ChangesetId start) throws IOException {
    return between(start, pointer, false);
  }

  /**
   * Looks once more at what was absent on the way to {@code found}, which may have been published
   * meanwhile. Since changesets are published in order, what is absent now will stay so.
   */
  Changeset confirm(ChangesetId start, Changeset found) throws IOException {
    var before = new ChangesetId(found.id().hour(), found.id().number() - 1);
    Optional<Changeset> earlier = between(start, before, true);
    return earlier.isPresent() ? confirm(start, earlier.get()) : found;
  }

  private Optional<Changeset> between(ChangesetId start, ChangesetId end, boolean glance)
      throws IOException {
    for (ChangesetId first = start;
        !first.isAfter(end);
        first = new ChangesetId(first.hour().plusHours(1), 0)) {
      int last = lastToTry(first, end, glance);
      for (ChangesetId id = first; id.number() <= last; id = id.next()) {
        var changeset = new Changeset(id, publisher, retries);
        if (skipped.contains(id) || changeset.fetchMissing()) {
          return Optional.of(changeset);
        }
      }
    }
    return Optional.empty();
  }

  private int lastToTry(ChangesetId first, ChangesetId end, boolean glance) throws IOException {
    boolean lastHour = first.hour().equals(end.hour());
    if (glance) {
      return lastHour ? end.number() : first.number();
    }
    Optional<Integer> listing = listing(first.hour());
    if (lastHour && listing.isEmpty()) {
      return end.number();
    }
    int known = Math.max(listing.orElse(-1), first.number() - 1);
    int last = known + (known >= 0 ? GAP : listing.isPresent() ? 1 : IDLE_GAP);
    return Math.min(last, lastHour ? end.number() : ChangesetId.LAST_NUMBER);
  }

  private Optional<Integer> listing(LocalDateTime hour) throws IOException {
    if (asksForListings && !hour.equals(listedHour)) {
      try {
        listed = retries.call(() -> publisher.lastListed(hour));
      } catch (CairnException e) {
        // Some servers fail on every request for a folder. One that has answered before must again.
        if (listedHour != null || e.kind() != Kind.INPUT) {
          throw e;
        }
        asksForListings = false;
      }
      listedHour = hour;
    }
    return listed;
  }
}
