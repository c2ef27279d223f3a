package io.cairn.updater;

import com.google.common.collect.Comparators;
import com.google.common.primitives.Longs;
import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.updater.internal.run.Cursor;
import io.cairn.updater.internal.run.PositionNames;
import io.cairn.updater.internal.run.StatusFile;
import io.cairn.updater.internal.run.Subscription;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * How an index stands towards one feed. Any process can read it, also during a run.
 *
 * @param feed {@code releases}, {@code live} or {@code patch-log}, followed by the graph unless it
 *     is the default
 * @param cursor the version or changeset last applied
 * @param newest the newest one that the source was seen to announce
 * @param lastRun when the last run ended
 * @param lastSuccess when the last run that did not fail ended
 * @param lastError why the last run failed, if it did
 */
public record SyncStatus(
    String feed,
    Optional<String> cursor,
    Optional<String> newest,
    Optional<Instant> lastRun,
    Optional<Instant> lastSuccess,
    Optional<String> lastError) {

  /** Returns the status of each feed that has been run on an index. */
  public static List<SyncStatus> of(Cairn index) {
    try (Snapshot snapshot = index.snapshot()) {
      Map<String, String> metadata = snapshot.metadata();
      return StatusFile.subscriptions(index.folder(), metadata).stream()
          .map(feed -> of(feed, StatusFile.of(index.folder(), feed), metadata))
          .toList();
    }
  }

  private static SyncStatus of(Subscription feed, StatusFile file, Map<String, String> metadata) {
    return new SyncStatus(
        feed.name(),
        Optional.ofNullable(metadata.get(feed.key())).map(text -> Cursor.decode(text).position()),
        file.newest(),
        file.lastRun(),
        file.lastSuccess(),
        file.lastError());
  }

  /**
   * For a patch log: returns by how many versions the newest that was seen is ahead of the cursor.
   */
  public OptionalLong commitsBehind() {
    Long ahead = feed.startsWith(PatchLog.KIND) ? newest.map(Longs::tryParse).orElse(null) : null;
    return ahead == null
        ? OptionalLong.empty()
        : OptionalLong.of(Math.max(0, ahead - cursor.map(Longs::tryParse).orElse(0L)));
  }

  /**
   * Returns how far the index may be behind: the time since a run last succeeded or, if that is
   * more, the time between the dates in the names of the cursor and of the newest.
   */
  public Optional<Duration> lag(Instant now) {
    Optional<Duration> unchecked = lastSuccess.map(then -> Duration.between(then, now));
    Optional<Duration> backlog =
        cursor
            .flatMap(PositionNames::dateIn)
            .flatMap(
                from ->
                    newest.flatMap(PositionNames::dateIn).map(to -> Duration.between(from, to)));
    return Stream.concat(unchecked.stream(), backlog.stream())
        .map(lag -> Comparators.max(lag, Duration.ZERO))
        .max(Comparator.naturalOrder());
  }
}
