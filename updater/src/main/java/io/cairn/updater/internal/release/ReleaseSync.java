package io.cairn.updater.internal.release;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Source;
import io.cairn.internal.index.store.Attachments;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.updater.internal.run.Cursor;
import io.cairn.updater.internal.run.PositionNames;
import io.cairn.updater.internal.run.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One run over releases: decides whether there is one to apply, and whether it is safe to. */
public final class ReleaseSync {
  private final Run run;
  private final Catalog catalog;
  private final FileChoice choice;
  private final boolean force;

  /** The key of the metadata that names the record. */
  private final String recordKey;

  public ReleaseSync(Run run, Catalog catalog, FileChoice choice, boolean force) {
    this.run = run;
    this.catalog = catalog;
    this.choice = choice;
    this.force = force;
    this.recordKey = Attachments.KEY_PREFIX + run.subscription().key();
  }

  /** Applies the given version, or else the newest. */
  public void follow(@Nullable String wanted) throws IOException {
    Cursor cursor = run.cursor().orElse(null);
    Path releaseRecord = committedRecord();
    ReleaseRecord.keepOnly(run.folder(), releaseRecord);
    boolean lost =
        cursor != null
            && (releaseRecord == null
                || !Files.exists(releaseRecord)
                || (force && !ReleaseRecord.isIntact(releaseRecord)));
    if (lost && !force) {
      throw recordLost(releaseRecord, "missing");
    }
    Release release = catalog.find(wanted, choice).orElse(null);
    if (release == null) {
      if (cursor == null || wanted != null || lost) {
        throw new CairnException(
            Kind.INPUT,
            "there is no release "
                + (wanted == null ? "" : wanted + " ")
                + "in "
                + catalog.describe());
      }
      run.warn("there is no release in " + catalog.describe());
      return;
    }
    run.sawNewest(release.version());
    if (cursor != null
        && wanted == null
        && !force
        && PositionNames.ORDER.compare(release.version(), cursor.position()) < 0) {
      run.warn(
          "the newest release, %s, is older than the index's, %s; name it with --release to go back"
              .formatted(release.version(), cursor.position()));
    } else if (release.parts().isEmpty()) {
      waitFor(release);
    } else if (lost || !cursorOf(release).equals(cursor)) {
      apply(release, lost ? null : releaseRecord);
    }
  }

  private void apply(Release release, @Nullable Path committed) throws IOException {
    if (committed != null && !ReleaseRecord.isIntact(committed)) {
      throw recordLost(committed, "damaged");
    }
    Path releaseRecord = committed != null ? committed : baseline(release).orElse(null);
    boolean claim = releaseRecord == null && run.cursor().isPresent();
    if (!force) {
      requireAllFiles(release, releaseRecord);
    }
    try (var keys = new ReleaseReader.Attempts(run.scratch())) {
      if (!new ReleaseReader(run, catalog).read(release, keys)) {
        waitFor(release);
        return;
      }
      // All that takes long and needs no index is done before the write lock is taken.
      keys.latest().sort();
      var difference = new Difference(releaseRecord, keys.latest());
      if (!force && releaseRecord != null) {
        requireMostToStay(release, difference.loss());
      }
      run.commit(
          cursorOf(release),
          pending -> {
            try (var next = new ReleaseRecord.Writer(run.scratch(), release.names())) {
              difference.apply(pending, next, claim);
              pending.setMetadata(
                  recordKey,
                  run.subscription().folder() + "/" + next.publish(run.folder()).getFileName());
            }
          });
      if (difference.wasMostlyThere()) {
        run.warn(
            "the index had most of release "
                + release.version()
                + " already; those statements count as yours, and no release will remove them");
      }
    }
    ReleaseRecord.keepOnly(run.folder(), committedRecord());
  }

  private Optional<Path> baseline(Release release) throws IOException {
    var baseline = new Baseline(run, catalog, choice);
    if (run.cursor().isEmpty()) {
      return baseline.ofLoaded(release);
    }
    String last = run.cursor().get().position();
    Optional<Path> rebuilt = baseline.ofApplied(last);
    run.warn(
        rebuilt.isPresent()
            ? "the record of release " + last + " was made again from its files"
            : "release " + last + " is gone, so statements that only it had stay in the index");
    return rebuilt;
  }

  private void requireAllFiles(Release release, @Nullable Path releaseRecord) throws IOException {
    Set<String> stems =
        release.names().stream().map(name -> PartName.of(name).stem()).collect(Collectors.toSet());
    try (var last = new ReleaseRecord.Reader(releaseRecord)) {
      List<String> lacking =
          last.files().stream().filter(name -> !stems.contains(PartName.of(name).stem())).toList();
      if (!lacking.isEmpty()) {
        throw refusal(release, "lacks " + FileChoice.some(lacking) + ", which the last one had");
      }
    }
  }

  private static void requireMostToStay(Release release, Difference.Loss loss) {
    if (2 * loss.dropped > loss.before) {
      throw refusal(
          release,
          String.format(
              Locale.ROOT,
              "would remove %,d of the %,d statements of the last one, which is more than half",
              loss.dropped,
              loss.before));
    }
  }

  private static CairnException refusal(Release release, String reason) {
    return new CairnException(
        Kind.INPUT,
        "release "
            + release.version()
            + " "
            + reason
            + "; nothing was changed. If that is meant, use --force");
  }

  private CairnException recordLost(@Nullable Path releaseRecord, String how) {
    return new CairnException(
        Kind.CORRUPT,
        "the record of the release last applied is %s: %s. Restore it from a backup, or use --force to make it again"
            .formatted(how, Objects.requireNonNullElse(releaseRecord, run.folder())));
  }

  private void waitFor(Release release) {
    run.waitFor(release.version() + ", which is still being copied");
  }

  private @Nullable Path committedRecord() throws IOException {
    return run.metadata(recordKey).map(run.index()::resolve).orElse(null);
  }

  private Cursor cursorOf(Release release) {
    ReadSettings reading = ReadSettings.of(run.settings().reading().apply(Source.of()));
    return new Cursor(release.version(), release.fingerprint(reading));
  }
}
