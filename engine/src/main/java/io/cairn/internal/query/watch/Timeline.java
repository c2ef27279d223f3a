package io.cairn.internal.query.watch;

import com.google.common.collect.Iterables;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.write.Replay;
import java.util.ArrayList;
import java.util.List;

/**
 * Goes through commits one by one. It makes the view of one only if that is asked for, by replaying
 * the log since the last view that it had. For one thread at a time.
 */
final class Timeline implements AutoCloseable {
  private IndexView known;
  private final List<LogRecord> since = new ArrayList<>();

  /** Takes over the caller's hold on the view. */
  Timeline(IndexView start) {
    this.known = start;
  }

  CommitId position() {
    LogRecord last = Iterables.getLast(since, null);
    return last == null ? known.commitId() : new CommitId(last.commit(), last.id());
  }

  /** Returns the view of the current commit, which is open until the next call. */
  IndexView view() {
    if (!since.isEmpty()) {
      moveTo(Replay.of(known, since));
    }
    return known;
  }

  void advance(LogRecord record) {
    since.add(record);
  }

  /** Takes over the caller's hold on the view of any commit, and goes on from there. */
  void moveTo(IndexView view) {
    known.close();
    known = view;
    since.clear();
  }

  @Override
  public void close() {
    known.close();
  }
}
