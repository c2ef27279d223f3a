package io.cairn.internal.index.write;

import io.cairn.internal.index.store.IndexView;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The state of a transaction. Changes gather in a batch, which is applied when the transaction
 * commits or wants to read them; so one that only writes rewrites each block once.
 */
public final class OpenTransaction implements AutoCloseable {

  private final Committer committer;
  private final WriterResources share;
  private ChangeSet pending;
  private long added;
  private long removed;

  public OpenTransaction(Committer committer, WriterResources share) {
    this.share = share;
    this.committer = committer;
    this.pending = newBatch();
    committer.begin();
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

  /**
   * Returns a view that has every statement which a removal could concern, for the caller to close.
   * Pending removals need not be seen: removing a statement twice is the same as once.
   */
  public IndexView viewForRemoval() {
    return pending.mayAdd() ? view() : committer.head();
  }

  /** Commits, and waits until that is durable. */
  public Committer.Counts commit() {
    return submit().get();
  }

  /** Commits, and returns what waits until that is durable. The transaction may be closed first. */
  public Supplier<Committer.Counts> submit() {
    flush();
    Runnable durable = committer.commit();
    return () -> {
      durable.run();
      return new Committer.Counts(added, removed);
    };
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
