package io.cairn.internal.query.watch;

import io.cairn.AnswerChange;
import io.cairn.CairnException;
import io.cairn.internal.index.log.CommitDelta;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.log.LogHistory;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.write.Replay;
import io.cairn.internal.query.functions.Ranker;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.jena.query.Query;
import org.jspecify.annotations.Nullable;

/**
 * Follows the commits of an index for its standing queries, on a thread that runs while there are
 * any. It reads each commit from the log, so a writer in any process need only write that. A writer
 * in this process also hands over its views, which spares replaying them.
 */
public final class WatchHub implements AutoCloseable {
  /** How often the folder is looked at for the commits of another process. */
  private static final long POLL_MILLIS = 20;

  private static final int MOST_OFFERED = 256;

  /** No more of the log than this is replayed, to catch up or to go back. */
  private static final long MOST_REPLAYED_BYTES = 8 << 20;

  private final Store store;
  private final Ranker ranker;
  private final ExecutorService follower = Threads.pool("commits", 1);
  private final ExecutorService evaluators =
      Threads.pool("standing", Math.max(8, Runtime.getRuntime().availableProcessors()));
  private final Semaphore news = new Semaphore(0);
  private final Offers offers = new Offers();

  /** Guarded by this, as all below. */
  private final Triggers triggers = new Triggers();

  /** At the last commit that has been passed to the queries. It is there while there are any. */
  private @Nullable Timeline timeline;

  /** How often it has caught up with the latest commit. */
  private long rounds;

  private boolean isClosed;

  /** The views of the latest commits. The writer never waits for more than this. */
  private final class Offers {
    private final ArrayDeque<IndexView> views = new ArrayDeque<>();
    private boolean isWanted;

    synchronized void add(IndexView view) {
      if (isWanted) {
        views.add(view.retain());
        if (views.size() > MOST_OFFERED) {
          views.remove().close();
        }
        news.release();
      }
    }

    /**
     * Returns the view of a commit if it is there, for the caller to close, and drops earlier ones.
     */
    synchronized @Nullable IndexView take(long commit) {
      dropBefore(commit);
      return !views.isEmpty() && views.element().commit() == commit ? views.remove() : null;
    }

    synchronized void dropBefore(long commit) {
      while (!views.isEmpty() && views.element().commit() < commit) {
        views.remove().close();
      }
    }

    synchronized void setWanted(boolean wanted) {
      isWanted = wanted;
      views.forEach(IndexView::close);
      views.clear();
    }
  }

  public WatchHub(Store store, Ranker ranker) {
    this.store = store;
    this.ranker = ranker;
    store.onCommit(offers::add);
  }

  /**
   * Starts a standing query, whose first answer is worked out on this thread.
   *
   * @param since a commit whose answer the subscriber holds
   */
  public LiveAnswer watch(
      Query query, QuerySettings settings, @Nullable Duration timeout, @Nullable CommitId since) {
    LiveAnswer answer =
        new LiveAnswer(new QueryShape(query), settings, timeout, ranker, evaluators, this::remove);
    try (IndexView start = register(answer)) {
      if (since == null || !answer.shape.isRepeatable || !resume(answer, start, since)) {
        answer.evaluate(Step.whole(start, AnswerChange.Kind.WHOLE), true);
      }
      return answer;
    } catch (RuntimeException | Error e) {
      answer.close();
      throw e;
    } finally {
      answer.release();
    }
  }

  /** Files a query, and returns the view that it starts from, for the caller to close. */
  private IndexView register(LiveAnswer answer) {
    CommitId wanted;
    try (IndexView latest = store.acquire()) {
      wanted = latest.commitId();
    }
    synchronized (this) {
      try {
        // It must not start before a commit that had returned when it was asked for.
        for (long round = rounds;
            timeline != null && !timeline.position().equals(wanted) && rounds < round + 2; ) {
          news.release();
          wait();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw StorageErrors.interrupted();
      }
      if (isClosed) {
        throw new IllegalStateException(store.folder() + " is closed");
      } else if (timeline == null) {
        Timeline started = new Timeline(store.acquire());
        timeline = started;
        offers.setWanted(true);
        follower.execute(() -> follow(started));
      }
      triggers.add(answer, timeline.view());
      return timeline.view().retain();
    }
  }

  /** Goes back to an earlier commit, and from there forward to a view. Tells whether it could. */
  private boolean resume(LiveAnswer answer, IndexView view, CommitId since) {
    List<LogRecord> missed = new ArrayList<>();
    try (LogHistory history = new LogHistory(store.realFolder())) {
      for (long commit = since.commit() + 1, bytes = 0; commit <= view.commit(); commit++) {
        LogRecord record = history.read(commit);
        bytes += record == null ? 0 : record.delta().length;
        if (record == null
            || record.kind() == LogRecord.Kind.OMITTED
            || bytes > MOST_REPLAYED_BYTES
            || CommitDelta.decode(record.delta()).changesRules()) {
          return false;
        }
        missed.add(record);
      }
    } catch (IOException | CairnException e) {
      return false;
    }
    long id = missed.isEmpty() ? view.commitId().id() : missed.get(0).previous();
    if (since.commit() < 0
        || since.commit() > view.commit()
        || (since.id() != 0 && since.id() != id)) {
      return false;
    }
    try (Timeline past =
        new Timeline(missed.isEmpty() ? view.retain() : Replay.undo(view, missed))) {
      Triggers own = new Triggers();
      own.add(answer, past.view());
      answer.evaluate(Step.whole(past.view(), AnswerChange.Kind.WHOLE), false);
      missed.forEach(
          record -> own.pass(record, null, past, (query, step) -> query.evaluate(step, true)));
    }
    return true;
  }

  private synchronized void remove(LiveAnswer answer) {
    triggers.remove(answer);
    if (triggers.queries().isEmpty()) {
      stop();
    }
  }

  private void stop() {
    if (timeline != null) {
      timeline.close();
      timeline = null;
      offers.setWanted(false);
      news.release();
      notifyAll();
    }
  }

  private void follow(Timeline own) {
    try (LogHistory history = new LogHistory(store.realFolder())) {
      for (boolean isRunning = true; isRunning; ) {
        news.drainPermits();
        try (IndexView latest = store.acquire()) {
          history.moveTo(store.realFolder());
          isRunning = catchUp(own, latest, history);
        }
        var unused =
            news.tryAcquire(
                !isRunning ? 0 : store.isPublished() ? 50 * POLL_MILLIS : POLL_MILLIS,
                TimeUnit.MILLISECONDS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      endAll(own, e instanceof RuntimeException known ? known : new IllegalStateException(e));
    }
  }

  /** Passes the commits up to a view to the queries, and tells whether there still are any. */
  private boolean catchUp(Timeline own, IndexView latest, LogHistory history) {
    long replayed = 0;
    while (true) {
      synchronized (this) {
        if (timeline != own) {
          return false;
        }
        CommitId at = own.position();
        if (at.equals(latest.commitId())) {
          own.moveTo(latest.retain());
          offers.dropBefore(at.commit() + 1);
          rounds++;
          notifyAll();
          return true;
        }
        long next = at.commit() + 1;
        try (IndexView offered = offers.take(next)) {
          IndexView view = next == latest.commit() ? latest : offered;
          LogRecord record =
              next <= latest.commit() && replayed < MOST_REPLAYED_BYTES
                  ? read(history, next)
                  : null;
          if (record != null
              && record.previous() == at.id()
              && record.kind() != LogRecord.Kind.OMITTED
              && (view == null || view.commitId().id() == record.id())) {
            replayed = view == null ? replayed + record.delta().length : 0;
            triggers.pass(record, view, own, LiveAnswer::enqueue);
          } else {
            jump(own, view != null && next <= latest.commit() ? view : latest, next);
          }
        }
      }
    }
  }

  private static @Nullable LogRecord read(LogHistory history, long commit) {
    try {
      return history.read(commit);
    } catch (IOException | CairnException e) {
      return null; // the answers can be compared without it
    }
  }

  /** Goes to a view without knowing what has changed. */
  private void jump(Timeline own, IndexView view, long next) {
    own.moveTo(view.retain());
    AnswerChange.Kind kind =
        view.commit() == next ? AnswerChange.Kind.SINGLE : AnswerChange.Kind.MERGED;
    triggers.refile(view).forEach(query -> query.enqueue(Step.whole(view, kind)));
  }

  private synchronized void endAll(@Nullable Timeline of, RuntimeException reason) {
    if (timeline == of) {
      List.copyOf(triggers.queries()).forEach(query -> query.end(reason));
      stop();
    }
  }

  @Override
  public synchronized void close() {
    isClosed = true;
    endAll(timeline, new IllegalStateException(store.folder() + " is closed"));
    follower.shutdown();
    evaluators.shutdown();
  }
}
