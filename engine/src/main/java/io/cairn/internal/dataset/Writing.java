package io.cairn.internal.dataset;

import io.cairn.Inference;
import io.cairn.Transaction;
import io.cairn.internal.format.Manifest;
import io.cairn.internal.sparql.IndexDataset;
import io.cairn.internal.sparql.Perspective;
import io.cairn.internal.store.IndexView;
import io.cairn.internal.write.OpenTransaction;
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
public final class Writing implements AutoCloseable {
  private static final int MOST_REMEMBERED = 100_000;

  /** Runs work on the state of a transaction, under its lock and its handling of failures. */
  public interface Access {
    <T> T work(Function<OpenTransaction, T> work);
  }

  private final Transaction transaction;
  private final Access access;

  /** The last view that was read, while {@link #since} has all that has changed after it. */
  private @Nullable IndexView base;

  private final Map<Quad, Boolean> since = new HashMap<>();
  private boolean changedNamedGraphs;
  private boolean removed;

  public Writing(Transaction transaction, Access access) {
    this.transaction = transaction;
    this.access = access;
    this.base = access.work(OpenTransaction::view);
  }

  /** Returns the index with all changes so far, for the caller to close. */
  IndexView view() {
    if (base == null || !since.isEmpty()) {
      forget();
      base = access.work(OpenTransaction::view);
    }
    return base.retain();
  }

  void set(Quad statement, boolean present) {
    if (present) {
      transaction.add(statement);
    } else {
      transaction.remove(statement);
    }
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
  @Nullable Boolean contains(Quad statement, Perspective perspective) {
    IndexView view = base;
    if (view == null || (perspective.union() && changedNamedGraphs)) {
      return null;
    }
    Boolean changed = since.get(normal(statement));
    if (Boolean.TRUE.equals(changed)) {
      return true;
    }
    boolean held = new IndexDataset(view::retain, perspective).contains(statement);
    boolean derived =
        perspective.union()
            || (perspective.inference() != Inference.NONE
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
    access.work(
        open -> {
          change.accept(open);
          return open;
        });
  }

  Map<String, String> prefixes() {
    return access.work(OpenTransaction::prefixes);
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
