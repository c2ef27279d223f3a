package io.cairn.internal.jena;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.store.IndexView;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.core.Transactional;
import org.apache.jena.system.Txn;
import org.jspecify.annotations.Nullable;

/** Jena's transactions, each of which belongs to the thread that began it. */
final class ThreadTransactions implements Transactional {
  private sealed interface State {
    TxnType type();
  }

  private record Reads(TxnType type, IndexView view) implements State {}

  private record Writes(TxnType type, WriteTransaction writeTransaction) implements State {}

  private final Supplier<IndexView> latest;
  private final Supplier<WriteTransaction> writer;

  @SuppressWarnings("ThreadLocalUsage") // a thread has one for each dataset, and end() removes it
  private final ThreadLocal<@Nullable State> current = new ThreadLocal<>();

  ThreadTransactions(Supplier<IndexView> latest, Supplier<WriteTransaction> writer) {
    this.latest = latest;
    this.writer = writer;
  }

  /** Returns what this thread sees, for the caller to close. */
  IndexView view() {
    State state = current.get();
    if (state instanceof Writes writes) {
      return writes.writeTransaction.view();
    }
    return state instanceof Reads reads ? reads.view.retain() : latest.get();
  }

  @Nullable WriteTransaction writeTransaction() {
    return current.get() instanceof Writes writes ? writes.writeTransaction : null;
  }

  /** Writes in this thread's transaction or, outside one, in a commit of its own. */
  void write(Consumer<WriteTransaction> change) {
    if (!isInTransaction()) {
      Txn.executeWrite(this, () -> write(change));
    } else if (promote()) {
      change.accept(requireNonNull(writeTransaction()));
    } else {
      throw new JenaTransactionException(
          transactionType() == TxnType.READ
              ? "a read transaction cannot write"
              : "the index has changed since this transaction began");
    }
  }

  @Override
  public void begin(TxnType type) {
    if (isInTransaction()) {
      throw new JenaTransactionException("this thread is already in a transaction");
    }
    current.set(
        type == TxnType.WRITE ? new Writes(type, writer.get()) : new Reads(type, latest.get()));
  }

  @Override
  public boolean promote(Promote mode) {
    if (!(require() instanceof Reads reads)) {
      return true;
    }
    if (reads.type == TxnType.READ || (mode == Promote.ISOLATED && isOutdated(reads.view))) {
      return false;
    }
    WriteTransaction writeTransaction = writer.get();
    // Another writer may have committed while this one waited for its turn.
    if (mode == Promote.ISOLATED && isOutdated(reads.view)) {
      writeTransaction.close();
      return false;
    }
    reads.view.close();
    current.set(new Writes(reads.type, writeTransaction));
    return true;
  }

  private boolean isOutdated(IndexView view) {
    try (IndexView now = latest.get()) {
      return !now.manifest().equals(view.manifest());
    }
  }

  @Override
  public void commit() {
    try {
      if (require() instanceof Writes writes) {
        writes.writeTransaction.commit();
      }
    } finally {
      release();
    }
  }

  @Override
  public void abort() {
    require();
    release();
  }

  @Override
  public void end() {
    boolean undecided = writeTransaction() != null;
    release();
    if (undecided) {
      throw new JenaTransactionException(
          "a write transaction ended without commit() or abort(), and was aborted");
    }
  }

  private void release() {
    State state = current.get();
    current.remove();
    if (state instanceof Writes writes) {
      writes.writeTransaction.close();
    } else if (state instanceof Reads reads) {
      reads.view.close();
    }
  }

  private State require() {
    State state = current.get();
    if (state == null) {
      throw new JenaTransactionException("this thread is not in a transaction");
    }
    return state;
  }

  @Override
  public @Nullable ReadWrite transactionMode() {
    if (!isInTransaction()) {
      return null;
    }
    return writeTransaction() != null ? ReadWrite.WRITE : ReadWrite.READ;
  }

  @Override
  public @Nullable TxnType transactionType() {
    State state = current.get();
    return state == null ? null : state.type();
  }

  @Override
  public boolean isInTransaction() {
    return current.get() != null;
  }
}
