package io.cairn.internal.write;

import io.cairn.internal.facts.Quads;
import io.cairn.internal.store.Failures;
import io.cairn.internal.store.IndexView;
import java.util.Map;
import org.apache.jena.graph.Node;

/**
 * The state of a transaction. Changes gather in a batch, which is applied when the transaction
 * commits or wants to read them; so one that only writes rewrites each block once.
 */
public final class OpenTransaction implements AutoCloseable {

  private final Committer committer;
  private final Share share;
  private ChangeSet pending;
  private long added;
  private long removed;

  public OpenTransaction(Committer committer, Share share) {
    this.share = share;
    this.committer = committer;
    this.pending = newBatch();
  }

  private ChangeSet newBatch() {
    return new ChangeSet(committer.store().folder(), share);
  }

  /** Returns the batch that takes changes until the next {@link #view}. */
  public ChangeSet pending() {
    return pending;
  }

  /** Returns the index with all changes so far, for the caller to close. */
  public IndexView view() {
    flush();
    return committer.head();
  }

  /** Returns the prefixes that have been loaded, in this transaction or before. */
  public Map<String, String> prefixes() {
    try (IndexView view = committer.head()) {
      return pending.prefixesAfter(view.manifest().prefixes());
    }
  }

  /** Removes the statements that match a pattern, in which {@link Node#ANY} is any term. */
  public void removeMatching(Node graph, Node subject, Node predicate, Node object) {
    // Pending removals need not be seen: removing a statement twice is the same as once.
    try (IndexView view = pending.mayAdd() ? view() : committer.head()) {
      Quads.matching(view, graph, subject, predicate, object)
          .decoded()
          .forEachRemaining(
              statement -> {
                Failures.checkInterrupt();
                pending.remove(statement);
              });
    }
  }

  public Committer.Counts commit() {
    flush();
    committer.commit();
    return new Committer.Counts(added, removed);
  }

  private void flush() {
    if (!pending.isEmpty()) {
      try (ChangeSet batch = pending) {
        pending = newBatch();
        Committer.Counts counts = committer.apply(batch);
        added += counts.added();
        removed += counts.removed();
      }
    }
  }

  /** Ends the transaction, and forgets whatever was not committed. */
  @Override
  public void close() {
    pending.close();
    committer.rollback();
  }
}
