package io.cairn.spark;

import io.cairn.Changes;
import io.cairn.Ontology;
import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.spark.internal.write.ClusterBatch;
import org.jspecify.annotations.Nullable;

/**
 * Changes that are committed to all shards together, or to none. They take effect in the order in
 * which they are made. A source that is refused leaves the transaction as it was.
 *
 * <p>Executors read the files, so each must have them at the same path. A stream is copied to the
 * index's folder first. A source's progress listener is not called.
 */
public final class ClusterTransaction implements AutoCloseable {
  private @Nullable ClusterBatch batch;

  ClusterTransaction(ClusterBatch batch) {
    this.batch = batch;
  }

  /** Adds the statements of files or of a stream. */
  public synchronized ReadReport add(Source source) {
    return requireOpen().read(source, true);
  }

  /** Removes the statements of files or of a stream. */
  public synchronized ReadReport remove(Source source) {
    return requireOpen().read(source, false);
  }

  /**
   * Replaces the ontology, or with null removes it. Nothing needs to be loaded again.
   *
   * @throws CairnException if it merges individuals
   */
  public synchronized void setOntology(@Nullable Ontology ontology) {
    requireOpen().setOntology(ontology);
  }

  /**
   * Makes the changes durable and visible, and ends the transaction.
   *
   * @throws CairnException of the kind {@code LOCKED} if another has committed since this began
   */
  public synchronized Changes commit() {
    try {
      return requireOpen().commit();
    } finally {
      close();
    }
  }

  /** Ends the transaction. Unless it has committed, no reader ever sees anything of it. */
  @Override
  public synchronized void close() {
    if (batch != null) {
      batch.close();
      batch = null;
    }
  }

  private ClusterBatch requireOpen() {
    if (batch == null) {
      throw new IllegalStateException("the transaction has ended");
    }
    return batch;
  }
}
