package io.cairn.bench.internal.measure;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.bench.internal.engines.Database;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.jena.graph.Triple;

/** Times commits of new statements, and keeps count of what the store must then hold. */
public final class CommitTimer {
  private final Database database;
  private long expected;

  public CommitTimer(Database database) {
    this.database = database;
    expected = database.size();
  }

  /** Returns a trial that commits the next batch. */
  public Budget.Trial of(Supplier<List<Triple>> batches) {
    return () -> {
      List<Triple> batch = batches.get();
      expected += batch.size();
      return Budget.time(() -> database.commit(List.of(), batch));
    };
  }

  /** Warms trials up, and then samples them in turn. */
  public static List<Figure> measure(List<Budget.Trial> trials, Budget budget) throws IOException {
    budget.times(2.0 * trials.size()).warmUp(() -> budget.times(2).sampleInTurn(trials));
    return budget.times(3).sampleInTurn(trials);
  }

  /** Returns the size of the store, and fails unless every statement has arrived. */
  public long verify() {
    requireSize("after the commits the store", database.size(), expected);
    return expected;
  }

  public static void requireSize(String store, long actual, long expected) {
    if (actual != expected) {
      throw new CairnException(
          Kind.CORRUPT, "%s has %d statements, not %d".formatted(store, actual, expected));
    }
  }
}
