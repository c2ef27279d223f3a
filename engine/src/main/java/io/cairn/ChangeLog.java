package io.cairn;

import static com.google.common.base.Preconditions.checkState;

import io.cairn.internal.facts.Quads;
import io.cairn.internal.index.log.LogHistory;
import io.cairn.internal.index.log.LogRecord;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.query.update.PatchWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.UUID;
import org.apache.jena.graph.Node;

/**
 * The commits of an index up to one, as RDF Patches, from which a replica is kept. A patch's
 * version is the number of its commit. The log is bounded, so it has only the latest; a replica
 * that is further behind starts from a {@linkplain #writeSnapshot snapshot}. For one thread at a
 * time.
 */
public final class ChangeLog implements AutoCloseable {
  private final IndexView view;
  private final LogHistory history;
  private boolean isClosed;

  ChangeLog(IndexView view, Path folder) {
    this.view = view;
    this.history = new LogHistory(folder);
  }

  /** Returns the number of the latest commit, which is 0 if there has been none. */
  public long latest() {
    return view.commit();
  }

  /** Returns the id of its patch. */
  public UUID latestId() {
    return view.commitId().uuid();
  }

  /**
   * Returns the oldest commit that the log goes back to. It is above the latest if the log is
   * empty.
   */
  public long oldest() {
    try {
      return history.oldest(latest());
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /**
   * Writes the patch of a commit, unless the log does not have it: because it is too old, because
   * it was too large, or because it has not happened. The stream is not closed.
   *
   * @return whether there was one
   * @throws IOException if the stream fails
   */
  public boolean writePatch(long commit, OutputStream out) throws IOException {
    checkState(!isClosed, "the log is closed");
    LogRecord record;
    try {
      record = commit < 1 || commit > latest() ? null : history.read(commit);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    if (record == null || record.kind() == LogRecord.Kind.OMITTED) {
      return false;
    }
    new PatchWriter(out).write(record);
    return true;
  }

  /**
   * Writes one patch that makes the latest commit of an empty index, and has that commit's id.
   *
   * @throws IOException if the stream fails
   */
  public void writeSnapshot(OutputStream out) throws IOException {
    checkState(!isClosed, "the log is closed");
    try {
      new PatchWriter(out)
          .write(view, Quads.matching(view, Node.ANY, Node.ANY, Node.ANY, Node.ANY).decoded());
    } catch (RuntimeException | AssertionError | InternalError e) {
      throw view.explain(e);
    }
  }

  @Override
  public void close() {
    if (!isClosed) {
      isClosed = true;
      history.close();
      view.close();
    }
  }
}
