package io.cairn.updater.internal.live;

import io.cairn.updater.internal.run.Run;
import java.io.Closeable;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** The changesets that have been read and not yet committed. */
final class Backlog implements Closeable {
  private final Run run;
  private @Nullable NetChanges netChanges;
  private @Nullable ChangesetId last;
  private Set<ChangesetPart> lastParts = Set.of();

  Backlog(Run run) {
    this.run = run;
  }

  void add(Changeset changeset) throws IOException {
    netChanges().add(changeset);
    advance(changeset.id(), changeset.parts());
  }

  /** Moves the cursor past a changeset without applying it. */
  void skip(ChangesetId id) throws IOException {
    advance(id, EnumSet.allOf(ChangesetPart.class));
  }

  private void advance(ChangesetId id, Set<ChangesetPart> parts) throws IOException {
    last = id;
    lastParts = Set.copyOf(parts);
    // A dry run counts against an index that does not change, so it must net all changes at once.
    if (!run.isDry() && netChanges().size() >= run.settings().batch()) {
      commit();
    }
  }

  private NetChanges netChanges() throws IOException {
    if (netChanges == null) {
      netChanges = new NetChanges(run);
    }
    return netChanges;
  }

  void commit() throws IOException {
    ChangesetId id = last;
    if (id == null) {
      return;
    }
    try (NetChanges ending = netChanges()) {
      netChanges = null;
      last = null;
      ending.sort();
      IriEncoding iriEncoding =
          run.cursor().isPresent()
              ? LiveCursor.of(run.cursor().get()).iriEncoding()
              : run.read(index -> IriEncoding.of(index, run.settings().graph()))
                  .orElse(IriEncoding.CHARACTERS);
      run.commit(
          new LiveCursor(id, lastParts, iriEncoding).cursor(),
          edit -> ending.apply(edit, iriEncoding));
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(netChanges);
  }
}
