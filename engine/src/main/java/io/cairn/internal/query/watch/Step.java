package io.cairn.internal.query.watch;

import io.cairn.AnswerChange;
import io.cairn.internal.index.store.IndexView;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A commit that a standing query has yet to be evaluated for. It holds the commit's view until it
 * is closed.
 *
 * @param changes null if any row may have changed
 * @param reads those of the query that the changes touch
 */
record Step(
    IndexView view, @Nullable CommitChanges changes, Set<Read> reads, AnswerChange.Kind kind)
    implements AutoCloseable {
  static Step of(IndexView view, CommitChanges changes, Set<Read> reads) {
    return new Step(view.retain(), changes, reads, AnswerChange.Kind.SINGLE);
  }

  static Step whole(IndexView view, AnswerChange.Kind kind) {
    return new Step(view.retain(), null, Set.of(), kind);
  }

  @Override
  public void close() {
    view.close();
  }
}
