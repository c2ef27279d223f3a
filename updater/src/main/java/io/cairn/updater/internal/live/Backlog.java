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
  private @Nullable NetChanges fold;
  private @Nullable ChangesetId last;
  private Set<ChangesetPart> lastSteps = Set.of();

  Backlog(Run run) {
    this.run = run;
  }

  void add(Changeset changeset) throws IOException {
    fold().add(changeset);
    advance(changeset.id(), changeset.steps());
  }

  /** Moves the cursor past a changeset without applying it. */
  void skip(ChangesetId id) throws IOException {
    advance(id, EnumSet.allOf(ChangesetPart.class));
  }

  private void advance(ChangesetId id, Set<ChangesetPart> steps) throws IOException {
    last = id;
    lastSteps = Set.copyOf(steps);
    // A dry run counts against an index that does not change, so it must fold everything at once.
    if (!run.isDry() && fold().size() >= run.settings().batch()) {
      commit();
    }
  }

  private NetChanges fold() throws IOException {
    if (fold == null) {
      fold = new NetChanges(run);
    }
    return fold;
  }

  void commit() throws IOException {
    ChangesetId id = last;
    if (id == null) {
      return;
    }
    try (NetChanges ending = fold()) {
      fold = null;
      last = null;
      ending.sort();
      IriEncoding spelling =
          run.cursor().isPresent()
              ? LiveCursor.of(run.cursor().get()).spelling()
              : run.read(index -> IriEncoding.of(index, run.settings().graph()))
                  .orElse(IriEncoding.CHARACTERS);
      run.commit(
          new LiveCursor(id, lastSteps, spelling).cursor(), edit -> ending.apply(edit, spelling));
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(fold);
  }
}
