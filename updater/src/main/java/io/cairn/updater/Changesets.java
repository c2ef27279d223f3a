package io.cairn.updater;

import io.cairn.CairnException;
import io.cairn.updater.internal.fetch.Urls;
import io.cairn.updater.internal.live.ChangesetId;
import io.cairn.updater.internal.live.FolderPublisher;
import io.cairn.updater.internal.live.LiveSync;
import io.cairn.updater.internal.live.Publisher;
import io.cairn.updater.internal.live.WebPublisher;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A source that publishes changesets as DBpedia Live does. A run applies all that follow the
 * cursor, folded into few commits. Immutable: each method that sets something returns a new feed.
 */
public final class Changesets implements Feed {
  private final Function<Run, Publisher> publisher;
  private final @Nullable ChangesetId from;
  private final Set<ChangesetId> skipped;

  private Changesets(
      Function<Run, Publisher> publisher, @Nullable ChangesetId from, Set<ChangesetId> skipped) {
    this.publisher = publisher;
    this.from = from;
    this.skipped = skipped;
  }

  /**
   * Returns the changesets under the URL at which {@code lastPublishedFile.txt} lies.
   *
   * @throws CairnException if it is not HTTP or HTTPS
   */
  public static Changesets at(URI base) {
    URI checked = Urls.requireHttp(base);
    return new Changesets(run -> new WebPublisher(checked, run), null, Set.of());
  }

  /** Returns the changesets in a folder. */
  public static Changesets in(Path folder) {
    return new Changesets(run -> new FolderPublisher(folder), null, Set.of());
  }

  /**
   * Starts at this changeset, unless the index has a cursor. A folder starts at its first changeset
   * by default; a URL has no default.
   *
   * @throws CairnException if it is not of the form {@code YYYY-MM-DD-HH-NNNNNN}
   */
  public Changesets from(String changeset) {
    return new Changesets(publisher, ChangesetId.parse(changeset), skipped);
  }

  /** Leaves out these changesets, which is the only way past one that is damaged for good. */
  public Changesets skip(Collection<String> changesets) {
    return new Changesets(
        publisher, from, changesets.stream().map(ChangesetId::parse).collect(Collectors.toSet()));
  }

  void follow(Run run) throws IOException {
    new LiveSync(run, publisher.apply(run), skipped).follow(from);
  }
}
