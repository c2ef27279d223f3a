package io.cairn.internal.jena;

import io.cairn.Inference;
import io.cairn.internal.index.format.Manifest;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.write.OpenTransaction;
import io.cairn.internal.query.sparql.IndexDataset;
import io.cairn.internal.query.sparql.QuerySettings;
import io.cairn.internal.search.rank.TextScorer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/**
 * A transaction as Jena's callers use it. Reading applies the pending batch, and much Jena code
 * asks whether a statement is there before it adds it; so the latest changes are also kept by
 * statement, which answers that question and leaves the batch to grow.
 */
public final class WriteTransaction implements AutoCloseable {
  private static final int MOST_REMEMBERED = 100_000;

  /** The transaction of the public API, which has the lock and the handling of failures. */
  public interface Target {
    void set(Quad statement, boolean present);

    /** Runs work on the state of the transaction. */
    <T> T work(Function<OpenTransaction, T> work);

    void commit();

    void close();
  }

  private final Target transaction;

  /** The last view that was read, while {@link #since} has all that has changed after it. */
  private @Nullable IndexView base;

  private final Map<Quad, Boolean> since = new HashMap<>();
  private boolean changedNamedGraphs;
  private boolean removed;

  public WriteTransaction(Target transaction) {
    this.transaction = transaction;

    this.base = transaction.work(OpenTransaction::view);
  }

  /** Returns the index with all changes so far, for the caller to close. */
  IndexView view() {
    if (base == null || !since.isEmpty()) {
      forget();
      base = transaction.work(OpenTransaction::view);
    }
    return base.retain();
  }

  void set(Quad statement, boolean present) {
    transaction.set(statement, present);
    if (since.size() == MOST_REMEMBERED) {
      forget();
    } else if (base != null) {
      since.put(normal(statement), present);
      changedNamedGraphs |= !statement.isDefaultGraph();
      removed |= !present;
    }
  }

  /**
   * Tells whether a statement holds, or returns null if only a new view can tell. What the pending
   * additions entail is not seen.
   */
  @Nullable Boolean contains(Quad statement, QuerySettings querySettings) {
    IndexView view = base;
    if (view == null || (querySettings.union() && changedNamedGraphs)) {
      return null;
    }
    Boolean changed = since.get(normal(statement));
    if (Boolean.TRUE.equals(changed)) {
      return true;
    }
    boolean held =
        new IndexDataset(view::retain, querySettings, TextScorer::of).contains(statement);
    boolean derived =
        querySettings.union()
            || (querySettings.inference() != Inference.NONE
                && view.manifest().get(Manifest.Counter.ONTOLOGY_VERSION) != 0);
    if (held && derived && removed) {
      return null;
    }
    return held && changed == null;
  }

  private static Quad normal(Quad statement) {
    return statement.isDefaultGraph()
        ? Quad.create(Quad.defaultGraphIRI, statement.asTriple())
        : statement;
  }

  /** Makes changes that are not known statement by statement. */
  void change(Consumer<OpenTransaction> change) {
    forget();
    transaction.work(
        open -> {
          change.accept(open);
          return open;
        });
  }

  Map<String, String> prefixes() {
    return transaction.work(OpenTransaction::prefixes);
  }

  void setPrefix(String prefix, @Nullable String iri) {
    if (!Objects.equals(prefixes().get(prefix), iri)) {
      change(open -> open.pending().setPrefix(prefix, iri));
    }
  }

  private void forget() {
    if (base != null) {
      base.close();
    }
    base = null;
    since.clear();
    changedNamedGraphs = false;
    removed = false;
  }

  void commit() {
    forget();
    transaction.commit();
  }

  @Override
  public void close() {
    forget();
    transaction.close();
  }
}
