package io.cairn.internal.query.operator;

import io.cairn.internal.facts.LocalTerms;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.query.eval.QueryContext;
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.jena.query.QueryCancelledException;
import org.jspecify.annotations.Nullable;

/** What the operators of one query share on one thread. Closing it frees their memory. */
public final class Execution implements AutoCloseable {

  private final QueryContext context;
  private final Scratch scratch;
  private final LocalTerms local;
  private final Terms terms;

  /** Set while the work of a fork is to stop, though its query may not have been cancelled. */
  final AtomicBoolean isUnwanted;

  private final ArrayDeque<Runnable> endings = new ArrayDeque<>(2);

  public Execution(QueryContext context) {
    this(context, Scratch.forQuery(), null, new AtomicBoolean());
  }

  private Execution(
      QueryContext context,
      Scratch scratch,
      @Nullable LocalTerms shared,
      AtomicBoolean isUnwanted) {
    this.isUnwanted = isUnwanted;
    this.context = context;
    this.scratch = scratch;
    this.local = shared != null ? shared : new LocalTerms(scratch);
    this.terms = new Terms(context.reading(), local);
  }

  /**
   * Returns the execution for another thread of the same query, whose ids mean the same. It is not
   * closed.
   */
  public Execution fork() {
    AtomicBoolean stops = new AtomicBoolean();
    return new Execution(
        context.fork(
            () -> {
              if (stops.get()) {
                throw new QueryCancelledException();
              }
            }),
        scratch,
        local,
        stops);
  }

  public QueryContext context() {
    return context;
  }

  public ReadContext reading() {
    return context.reading();
  }

  public Terms terms() {
    return terms;
  }

  public Scratch scratch() {
    return scratch;
  }

  /** Has something done at the end, before the memory goes. */
  public void onClose(Runnable ending) {
    endings.push(ending);
  }

  @Override
  public void close() {
    try (scratch) {
      while (!endings.isEmpty()) {
        endings.pop().run();
      }
    }
  }
}
