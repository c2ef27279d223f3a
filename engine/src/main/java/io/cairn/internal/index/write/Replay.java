package io.cairn.internal.index.write;

import com.google.common.collect.Lists;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.store.IndexView;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

/**
 * Applies commits from the log to a view, all in one batch and on the heap. Many commits then cost
 * little more than the blocks that they touch, but new terms may get other numbers than the writer
 * gave them. So a reader's replays have versions of their own, and share no cached set with the
 * writer's checkpoints that such a number could be in.
 */
public final class Replay {
  /** No writer's version is as high. */
  private static final AtomicLong VERSIONS = new AtomicLong(1L << 62);

  private static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));

  private Replay() {}

  /** Returns the view after some consecutive records, for the caller to close. */
  public static IndexView of(IndexView base, List<LogRecord> records) {
    return of(base, records, VERSIONS.incrementAndGet());
  }

  static IndexView of(IndexView base, List<LogRecord> records, long version) {
    if (records.isEmpty()) {
      return base.retain();
    }
    try (ChangeSet changes = new ChangeSet(TEMPORARY, WriterResources.WHOLE)) {
      Map<String, Optional<String>> edits = new HashMap<>();
      for (LogRecord record : records) {
        CommitDelta delta = CommitDelta.decode(record.delta());
        changes.redo(delta);
        edits.putAll(delta.edits());
      }
      changes.setRanking(base.manifest().edited(edits).ranking());
      LogRecord last = records.get(records.size() - 1);
      return apply(
          base,
          changes,
          version,
          manifest -> manifest.edited(edits).numbered(last.commit(), last.id()));
    }
  }

  /**
   * Returns the statements as they were before some records that lead up to a view, for the caller
   * to close. The records must not {@linkplain CommitDelta#changesRules change the rules}.
   */
  public static IndexView undo(IndexView view, List<LogRecord> records) {
    try (ChangeSet changes = new ChangeSet(TEMPORARY, WriterResources.WHOLE)) {
      Lists.reverse(records).forEach(record -> changes.undo(CommitDelta.decode(record.delta())));
      LogRecord first = records.get(0);
      return apply(
          view,
          changes,
          VERSIONS.incrementAndGet(),
          manifest -> manifest.numbered(first.commit() - 1, first.previous()));
    }
  }

  private static IndexView apply(
      IndexView base, ChangeSet changes, long version, UnaryOperator<Manifest> finish) {
    BatchOutput output = new BatchOutput(base);
    BatchUpdate.Result result =
        new BatchUpdate(changes, output, new CommitDelta.Encoder(0), version).apply();
    return output.finish(finish.apply(result.manifest()));
  }
}
