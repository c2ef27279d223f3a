package io.cairn.internal.query.watch;

import static java.util.Objects.requireNonNullElse;

import io.cairn.AnswerChange;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.store.StorageErrors;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.concurrent.TimeUnit;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/**
 * The changes that wait for a subscriber. If they grow many they are merged, so that none is lost.
 */
final class Outbox {
  private static final int MOST_CHANGES = 10_000;
  private static final int MOST_ROWS = 100_000;

  private final ArrayDeque<AnswerChange> changes = new ArrayDeque<>();
  private long rows;

  /** How many rows were left by the last merge, or are in a whole answer. */
  private long floor;

  private @Nullable RuntimeException end;

  synchronized void add(AnswerChange change) {
    if (end == null && (change.kind() == AnswerChange.Kind.WHOLE || sizeOf(change) > 0)) {
      floor = changes.isEmpty() ? sizeOf(change) : floor;
      changes.add(change);
      rows += sizeOf(change);
      if (changes.size() > MOST_CHANGES || rows > MOST_ROWS + 2 * floor) {
        merge();
      }
      notifyAll();
    }
  }

  private static long sizeOf(AnswerChange change) {
    return (long) change.added().size() + change.removed().size();
  }

  private void merge() {
    NetRows<Binding> net = new NetRows<>();
    for (AnswerChange change : changes) {
      change.added().forEach(row -> net.add(row, 1));
      change.removed().forEach(row -> net.add(row, -1));
    }
    boolean isWhole = changes.getFirst().kind() == AnswerChange.Kind.WHOLE;
    AnswerChange all =
        net.toChange(
            CommitId.of(changes.getLast().id()),
            isWhole ? AnswerChange.Kind.WHOLE : AnswerChange.Kind.MERGED,
            row -> row);
    changes.clear();
    if (isWhole || sizeOf(all) > 0) {
      changes.add(all);
    }
    rows = sizeOf(all);
    floor = rows;
  }

  /** Says what to throw once the changes so far have been taken. */
  synchronized void end(RuntimeException reason) {
    end = requireNonNullElse(end, reason);
    notifyAll();
  }

  /** Returns the next change, or null if none comes in time. */
  synchronized @Nullable AnswerChange take(Duration patience) {
    long start = System.nanoTime();
    long nanos = TimeUnit.NANOSECONDS.convert(patience);
    try {
      for (long left = nanos;
          changes.isEmpty() && end == null && left > 0;
          left = nanos - (System.nanoTime() - start)) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw StorageErrors.interrupted();
    }
    AnswerChange next = changes.poll();
    if (next == null && end != null) {
      throw end;
    }
    rows -= next == null ? 0 : sizeOf(next);
    return next;
  }
}
