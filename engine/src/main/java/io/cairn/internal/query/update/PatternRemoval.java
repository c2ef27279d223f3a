package io.cairn.internal.query.update;

import io.cairn.internal.facts.Quads;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.index.write.OpenTransaction;
import org.apache.jena.graph.Node;

/** Removes the asserted statements that match a pattern. */
public final class PatternRemoval {
  private PatternRemoval() {}

  /** Removes within a transaction. In the pattern, {@link Node#ANY} is any term. */
  public static void run(
      OpenTransaction transaction, Node graph, Node subject, Node predicate, Node object) {
    try (IndexView view = transaction.viewForRemoval()) {
      Quads.matching(view, graph, subject, predicate, object)
          .decoded()
          .forEachRemaining(
              statement -> {
                StorageErrors.checkInterrupt();
                transaction.pending().remove(statement);
              });
    }
  }
}
