package io.cairn.updater;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.fetch.Urls;
import io.cairn.updater.internal.release.Catalog;
import io.cairn.updater.internal.release.DatabusCatalog;
import io.cairn.updater.internal.release.FileChoice;
import io.cairn.updater.internal.release.FolderCatalog;
import io.cairn.updater.internal.release.ReleaseSync;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A source that publishes whole versions. A run applies the difference between the newest and the
 * one last applied, in one commit. Immutable: each method that sets something returns a new feed.
 */
public final class Releases implements Feed {
  private final Function<Run, Catalog> catalog;
  private final FileChoice choice;
  private final @Nullable String version;
  private final boolean force;

  private Releases(
      Function<Run, Catalog> catalog, FileChoice choice, @Nullable String version, boolean force) {
    this.catalog = catalog;
    this.choice = choice;
    this.version = version;
    this.force = force;
  }

  /** Returns the releases in a folder that has a subfolder for each version. */
  public static Releases in(Path folder) {
    return new Releases(run -> new FolderCatalog(folder, run), FileChoice.ALL, null, false);
  }

  /**
   * Returns the release that Databus artifacts, versions, groups and collections make up together.
   *
   * @throws CairnException if there is no URL, or one that is not HTTP or HTTPS
   */
  public static Releases onDatabus(List<URI> urls) {
    if (urls.isEmpty()) {
      throw new CairnException(Kind.INPUT, "a Databus release needs at least one URL");
    }
    List<URI> checked = urls.stream().map(Urls::requireHttp).toList();
    return new Releases(run -> new DatabusCatalog(checked, run), FileChoice.ALL, null, false);
  }

  /** Leaves out the files whose {@code _lang=} is none of these. By default all are taken. */
  public Releases languages(Collection<String> languages) {
    return new Releases(
        catalog, new FileChoice(Set.copyOf(languages), choice.variants()), version, force);
  }

  /**
   * Takes the files of these variants, such as {@code transitive}, and of an artifact that has no
   * such file those without a variant, which {@code none} also names. By default all are taken.
   */
  public Releases variants(Collection<String> variants) {
    return new Releases(
        catalog, new FileChoice(choice.languages(), Set.copyOf(variants)), version, force);
  }

  /** Applies this version in place of the newest, even if the index has a later one. */
  public Releases version(String version) {
    return new Releases(catalog, choice, version, force);
  }

  /**
   * Applies a release although it lacks a file, would remove more than half of the last one, or is
   * older than that, or although the record of the last one is lost.
   */
  public Releases force(boolean force) {
    return new Releases(catalog, choice, version, force);
  }

  void follow(Run run) throws IOException {
    new ReleaseSync(run, catalog.apply(run), choice, force).follow(version);
  }
}
