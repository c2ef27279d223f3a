package io.cairn.internal.query.watch;

import io.cairn.AnswerChange;
import io.cairn.CairnException;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.query.functions.Ranker;
import io.cairn.internal.query.sparql.QuerySettings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/**
 * One standing query: its answer, the commits that it has yet to be evaluated for, and the changes
 * that wait for its subscriber. It takes short turns on a pool that all queries share.
 */
public final class LiveAnswer implements AutoCloseable {
  /** Each step holds a view, so a query that is further behind goes straight to the latest. */
  private static final int MOST_STEPS = 512;

  /** So does one that has not caught up for so long. */
  private static final Duration MOST_BEHIND = Duration.ofSeconds(30);

  private static final Duration TURN = Duration.ofMillis(50);

  /** Up to so many values of anchors are looked at one by one, however small the answer is. */
  private static final int FEW_SUSPECTS = 10_000;

  final QueryShape shape;
  final QuerySettings settings;
  private final @Nullable Duration timeout;
  private final Ranker ranker;
  private final Executor pool;
  private final Consumer<LiveAnswer> onClose;
  private final AnswerRows rows;
  private final Outbox outbox = new Outbox();
  private final ArrayDeque<Step> steps = new ArrayDeque<>();

  /** Whether a thread has the rows. At first the one that starts the query does. */
  private boolean isWorking = true;

  private long lastCaughtUpNanos;
  private volatile boolean isClosed;

  LiveAnswer(
      QueryShape shape,
      QuerySettings settings,
      @Nullable Duration timeout,
      Ranker ranker,
      Executor pool,
      Consumer<LiveAnswer> onClose) {
    this.shape = shape;
    this.settings = settings;
    this.timeout = timeout;
    this.ranker = ranker;
    this.pool = pool;
    this.onClose = onClose;
    this.rows = new AnswerRows(shape);
  }

  public List<Var> columns() {
    return shape.columns;
  }

  /** Returns the next change, or null if none comes in time. */
  public @Nullable AnswerChange take(Duration patience) {
    return outbox.take(patience);
  }

  /** Evaluates for a commit and closes the step, on the thread that has the rows. */
  void evaluate(Step step, boolean tells) {
    try (step) {
      Runnable checkpoint = checkpoint();
      AnswerChange change =
          rows.refresh(
              suspects(step, checkpoint),
              (op, visitor) ->
                  shape.algebra.solve(op, step.view(), settings, ranker, checkpoint, visitor),
              step.view().commitId(),
              step.kind());
      if (tells) {
        outbox.add(change);
      }
    } catch (RuntimeException | AssertionError | InternalError e) {
      throw step.view().explain(e);
    }
  }

  private Runnable checkpoint() {
    long start = System.nanoTime();
    return () -> {
      StorageErrors.checkInterrupt();
      if (isClosed) {
        throw StorageErrors.interrupted();
      } else if (timeout != null
          && Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) > 0) {
        throw new CairnException(
            CairnException.Kind.CANCELLED, "the standing query ran out of time");
      }
    };
  }

  /** Returns the values of each anchor whose rows may have changed, or null if any row may have. */
  private @Nullable Map<Var, Set<Node>> suspects(Step step, Runnable checkpoint) {
    CommitChanges changes = step.changes();
    if (changes == null) {
      return null;
    }
    Affected affected =
        new Affected(changes, step.view(), settings, checkpoint, FEW_SUSPECTS + rows.size() / 4);
    Map<Var, Set<Node>> suspects = new LinkedHashMap<>();
    for (Read read : step.reads()) {
      Var anchor = read.anchor();
      Set<Node> values = anchor == null ? null : affected.of(read);
      if (anchor == null || values == null) {
        return null;
      } else if (!values.isEmpty()) {
        suspects.computeIfAbsent(anchor, unused -> new HashSet<>()).addAll(values);
      }
    }
    return suspects;
  }

  /** Takes over a step, to be evaluated after those before it. */
  synchronized void enqueue(Step step) {
    Step last = steps.peekLast();
    lastCaughtUpNanos = last == null ? System.nanoTime() : lastCaughtUpNanos;
    if (isClosed) {
      step.close();
      return;
    } else if (steps.size() >= MOST_STEPS
        || System.nanoTime() - lastCaughtUpNanos > MOST_BEHIND.toNanos()
        || (last != null && last.kind() == AnswerChange.Kind.MERGED)) {
      dropSteps();
      steps.add(new Step(step.view(), null, Set.of(), AnswerChange.Kind.MERGED));
    } else {
      steps.add(step);
    }
    if (!isWorking) {
      release();
    }
  }

  /** Gives up the rows: to the pool if there is more to do, and for good if the query is closed. */
  synchronized void release() {
    isWorking = !steps.isEmpty();
    if (isWorking) {
      pool.execute(this::takeTurn);
    } else if (isClosed) {
      rows.clear();
    }
  }

  private void takeTurn() {
    try {
      long start = System.nanoTime();
      for (Step step; System.nanoTime() - start < TURN.toNanos() && (step = nextStep()) != null; ) {
        evaluate(step, true);
      }
    } catch (RuntimeException e) {
      end(e);
    } catch (OutOfMemoryError | StackOverflowError e) {
      end(
          new CairnException(
              CairnException.Kind.QUERY, "the standing query needs more memory than there is", e));
    } finally {
      release();
    }
  }

  private synchronized @Nullable Step nextStep() {
    return steps.poll();
  }

  private void dropSteps() {
    steps.forEach(Step::close);
    steps.clear();
  }

  /** Ends the query. Its subscriber gets the changes so far, and then the reason. */
  void end(RuntimeException reason) {
    outbox.end(reason);
    synchronized (this) {
      isClosed = true;
      dropSteps();
      if (!isWorking) {
        rows.clear();
      }
    }
    onClose.accept(this);
  }

  @Override
  public void close() {
    end(new IllegalStateException("the watch is closed"));
  }
}
