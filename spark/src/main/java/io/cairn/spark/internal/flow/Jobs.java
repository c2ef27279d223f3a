package io.cairn.spark.internal.flow;

import com.google.common.base.Throwables;
import io.cairn.CairnException;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.runtime.Threads;
import java.io.IOException;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs the Spark jobs of one request, stops them when it is cancelled, and words their failures.
 */
public final class Jobs {
  private static final long POLL_MILLIS = 100;

  private final JavaSparkContext spark;
  private final BooleanSupplier cancelled;
  private final Supplier<RuntimeException> cancellation;

  /** Takes what tells that the request is to stop, and what is then thrown. */
  public Jobs(
      JavaSparkContext spark, BooleanSupplier cancelled, Supplier<RuntimeException> cancellation) {
    this.spark = spark;
    this.cancelled = cancelled;
    this.cancellation = cancellation;
  }

  /** Returns jobs that only an interrupt stops. */
  public static Jobs unlimited(JavaSparkContext spark) {
    return new Jobs(spark, () -> false, StorageErrors::interrupted);
  }

  public <T> T run(Callable<T> work) {
    String tag = "cairn-" + UUID.randomUUID();
    spark.addJobTag(tag);
    Future<?> watch =
        Threads.every(
            POLL_MILLIS,
            () -> {
              if (cancelled.getAsBoolean()) {
                spark.cancelJobsWithTag(tag);
              }
            });
    try {
      if (cancelled.getAsBoolean()) {
        throw cancellation.get();
      }
      return work.call();
    } catch (InterruptedException e) {
      spark.cancelJobsWithTag(tag);
      Thread.currentThread().interrupt();
      throw StorageErrors.interrupted();
    } catch (IOException e) {
      throw StorageErrors.of(e);
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw cancelled.getAsBoolean() ? cancellation.get() : explain(e);
    } finally {
      watch.cancel(false);
      spark.removeJobTag(tag);
    }
  }

  private static CairnException explain(Exception failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof CairnException known) {
        return new CairnException(known.kind(), String.valueOf(known.getMessage()), failure);
      }
    }
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return new CairnException(CairnException.Kind.STORAGE, "Spark failed: " + reason, failure);
  }
}
