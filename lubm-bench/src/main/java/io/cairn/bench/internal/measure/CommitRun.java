package io.cairn.bench.internal.measure;

import com.google.common.util.concurrent.Futures;
import io.cairn.CairnException;
import io.cairn.bench.internal.engines.Database;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** Commits without a pause, so that work which an engine puts off is paid for within the run. */
public final class CommitRun {
  private final Database database;
  private final Supplier<List<Triple>> batches;

  public CommitRun(Database database, Supplier<List<Triple>> batches) {
    this.database = database;
    this.batches = batches;
  }

  /** Commits and reads the last statement back, again and again, and returns how often. */
  public long repeat(Budget budget) throws IOException {
    long[] count = {0};
    budget.spend(
        () -> {
          List<Triple> batch = batches.get();
          database.commit(List.of(), batch);
          requireVisible(batch.get(batch.size() - 1));
          count[0]++;
        });
    return count[0];
  }

  private void requireVisible(Triple statement) {
    Node object = statement.getObject();
    String wanted = object.isURI() ? object.getURI() : object.getLiteralLexicalForm();
    boolean[] found = {false};
    database.select(
        "SELECT ?o { <%s> <%s> ?o }"
            .formatted(statement.getSubject().getURI(), statement.getPredicate().getURI()),
        row -> found[0] |= row[0].equals(wanted));
    if (!found[0]) {
      throw new CairnException(
          CairnException.Kind.CORRUPT,
          "a query does not see " + statement + ", which has been committed");
    }
  }

  /**
   * Returns the mean time of a commit and its read. That of closing the database is shared out
   * among them.
   */
  public Figure meanUntilClosed(Budget budget) throws IOException {
    long start = System.nanoTime();
    long count = repeat(budget);
    database.close();
    return Figure.of(Figure.Unit.SECONDS, (System.nanoTime() - start) / 1e9 / count);
  }

  /** Returns how many commits some threads have acknowledged in a second, together. */
  public Figure rate(int threads, Budget budget) {
    ExecutorService pool = Threads.pool("writers", threads);
    try {
      AtomicLong count = new AtomicLong();
      long start = System.nanoTime();
      List<Future<?>> writers = new ArrayList<>();
      for (int i = 0; i < threads; i++) {
        writers.add(
            pool.submit(
                () -> {
                  while (!budget.isSpent(start)) {
                    database.commit(List.of(), nextBatch());
                    count.incrementAndGet();
                  }
                }));
      }
      writers.forEach(Futures::getUnchecked);
      return Figure.of(Figure.Unit.PER_SECOND, count.get() / ((System.nanoTime() - start) / 1e9));
    } finally {
      pool.shutdown();
    }
  }

  private synchronized List<Triple> nextBatch() {
    return batches.get();
  }
}
