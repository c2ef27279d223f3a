package io.cairn.bench.internal.measure;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.RateLimiter;
import io.cairn.bench.internal.engines.Database;
import io.cairn.bench.internal.measure.Figure.Unit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.jena.graph.Triple;

/** Counts the queries that threads finish in a second, each going round a mix of them. */
public final class Throughput {
  /** A writer at a fixed pace disturbs a slow engine as often as a fast one. */
  public static final int COMMITS_PER_SECOND = 10;

  private final Database database;
  private final List<Question> mix;
  private final Budget budget;

  public Throughput(Database database, List<Question> mix, Budget budget) {
    this.database = database;
    this.mix = mix;
    this.budget = budget;
  }

  /** Measures one and two threads, alone and beside a writer that adds and removes changes. */
  public Map<String, Figure> measure(Supplier<List<Triple>> changes) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    ExecutorService pool = Executors.newCachedThreadPool();
    var done = new AtomicBoolean();
    try {
      figures.put("1 thread", read(1, pool));
      figures.put("2 threads", read(2, pool));
      CompletableFuture<Figure> writer =
          CompletableFuture.supplyAsync(() -> write(changes, done), pool);
      figures.put("1 thread and a writer", read(1, pool));
      figures.put("2 threads and a writer", read(2, pool));
      done.set(true);
      figures.put("The writer's commits", writer.join());
      return figures;
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(Throwables.getRootCause(e));
      throw e;
    } finally {
      done.set(true);
      pool.shutdown();
    }
  }

  private Figure read(int threads, ExecutorService pool) {
    List<CompletableFuture<Double>> rates =
        Stream.generate(() -> CompletableFuture.supplyAsync(this::rate, pool))
            .limit(threads)
            .toList();
    return Figure.of(Unit.PER_SECOND, rates.stream().mapToDouble(CompletableFuture::join).sum());
  }

  private double rate() {
    long start = System.nanoTime();
    long queries = 0;
    do {
      mix.forEach(question -> question.run(database));
      queries += mix.size();
    } while (!budget.isSpent(start));
    return queries * 1e9 / (System.nanoTime() - start);
  }

  private Figure write(Supplier<List<Triple>> changes, AtomicBoolean done) {
    RateLimiter pace = RateLimiter.create(COMMITS_PER_SECOND);
    long start = System.nanoTime();
    long commits = 0;
    do {
      List<Triple> change = changes.get();
      pace.acquire();
      database.commit(List.of(), change);
      pace.acquire();
      database.commit(change, List.of());
      commits += 2;
    } while (!done.get());
    return Figure.of(Unit.PER_SECOND, commits * 1e9 / (System.nanoTime() - start));
  }
}
