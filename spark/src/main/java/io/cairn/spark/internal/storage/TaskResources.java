package io.cairn.spark.internal.storage;

import io.cairn.internal.index.write.WriterResources;
import org.apache.spark.SparkEnv;

/** Divides an executor among as many writers as it may run at once. */
public final class TaskResources {
  /** The part of an executor's heap that its writers have between them. Spark needs the rest. */
  private static final double HEAP_SHARE = 0.75;

  private TaskResources() {}

  public static WriterResources share() {
    int cores = SparkEnv.get().conf().getInt("spark.executor.cores", WriterResources.WHOLE.cores());
    return new WriterResources((long) (HEAP_SHARE * WriterResources.WHOLE.heapBytes() / cores), 1);
  }
}
