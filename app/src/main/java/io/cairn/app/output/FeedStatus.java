package io.cairn.app.output;

import io.cairn.Cairn;
import io.cairn.Snapshot;
import io.cairn.updater.SyncStatus;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** How an index stands towards its feeds, as {@code stats} shows it. */
public final class FeedStatus {
  private FeedStatus() {}

  /** Returns for each feed the facts that are known, by name. */
  public static Map<String, Map<String, Object>> of(Cairn cairn, UnaryOperator<String> naming) {
    Map<String, Map<String, Object>> feeds = new LinkedHashMap<>();
    for (SyncStatus status : SyncStatus.of(cairn)) {
      Map<String, Object> facts = new LinkedHashMap<>();
      status.cursor().ifPresent(cursor -> facts.put(naming.apply("cursor"), cursor));
      status.newest().ifPresent(newest -> facts.put(naming.apply("newest"), newest));
      status
          .lag(Instant.now())
          .ifPresent(lag -> facts.put(naming.apply("lagSeconds"), lag.toSeconds()));
      status.commitsBehind().ifPresent(behind -> facts.put(naming.apply("lagCommits"), behind));
      status.lastRun().ifPresent(time -> facts.put(naming.apply("lastRun"), time.toString()));
      status
          .lastSuccess()
          .ifPresent(time -> facts.put(naming.apply("lastSuccess"), time.toString()));
      status.lastError().ifPresent(error -> facts.put(naming.apply("lastError"), error));
      feeds.put(status.feed(), facts);
    }
    return feeds;
  }

  /** Returns the metadata without the entries that {@link #of} puts into words. */
  public static Map<String, String> otherMetadata(Snapshot snapshot) {
    Map<String, String> metadata = new TreeMap<>(snapshot.metadata());
    metadata.keySet().removeIf(key -> key.startsWith("sync:") || key.startsWith("file:sync:"));
    return metadata;
  }
}
