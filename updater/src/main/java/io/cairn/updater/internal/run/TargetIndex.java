package io.cairn.updater.internal.run;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.ChangeLog;
import io.cairn.Snapshot;
import io.cairn.internal.index.log.CommitId;
import io.cairn.internal.index.store.IndexFolder;
import io.cairn.internal.index.upgrade.Upgrade;
import io.cairn.updater.internal.fetch.Retries;
import io.cairn.updater.internal.fetch.TransientFailure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** The index of a run: one that the caller keeps open, or one that is opened for each step. */
public final class TargetIndex {
  private final Path folder;
  private final @Nullable Cairn open;

  private TargetIndex(Path folder, @Nullable Cairn open) {
    this.folder = folder;
    this.open = open;
  }

  public static TargetIndex at(Path folder) {
    return new TargetIndex(folder, null);
  }

  public static TargetIndex of(Cairn index) {
    return new TargetIndex(index.folder(), index);
  }

  Path folder() {
    return folder;
  }

  boolean exists() {
    return open != null || IndexFolder.hasCommit(folder);
  }

  /** Tells whether the index has an older format, of which each read would make a copy. */
  boolean isOutdated() {
    return open == null && Upgrade.isNeeded(folder);
  }

  <T> T read(IOFunction<Snapshot, T> reader) throws IOException {
    try (Cairn own = open == null ? Cairn.openReadOnly(folder) : null;
        Snapshot snapshot = Objects.requireNonNullElse(own, open).snapshot()) {
      return reader.apply(snapshot);
    }
  }

  CommitId commitId() {
    try (Cairn own = open == null ? Cairn.openReadOnly(folder) : null;
        ChangeLog log = Objects.requireNonNullElse(own, open).changes()) {
      return CommitId.of(log.latestId());
    }
  }

  @CanIgnoreReturnValue
  <T> T write(Retries retries, IOFunction<Cairn, T> writer) throws IOException {
    if (open != null) {
      return writer.apply(open);
    }
    try (Cairn own = retries.call(this::lock)) {
      return writer.apply(own);
    }
  }

  private Cairn lock() {
    try {
      return Cairn.open(folder);
    } catch (CairnException e) {
      throw e.kind() == Kind.LOCKED ? new TransientFailure(e) : e;
    }
  }
}
