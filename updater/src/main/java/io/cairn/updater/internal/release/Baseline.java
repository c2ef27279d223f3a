package io.cairn.updater.internal.release;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.updater.internal.fetch.TransientFailure;
import io.cairn.updater.internal.release.ReleaseReader.Attempts;
import io.cairn.updater.internal.run.PositionNames;
import io.cairn.updater.internal.run.Run;
import io.cairn.updater.internal.sort.SortedKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.jena.graph.Node;

/** Makes a record for an index that holds a release but was never synced to it. */
final class Baseline {
  private final Run run;
  private final Catalog catalog;
  private final FileChoice choice;
  private final ReleaseReader reader;

  Baseline(Run run, Catalog catalog, FileChoice choice) {
    this.run = run;
    this.catalog = catalog;
    this.choice = choice;
    this.reader = new ReleaseReader(run, catalog);
  }

  /** Returns a record of the largest release that the index holds in full, as after a load. */
  Optional<Path> ofLoaded(Release next) throws IOException {
    if (run.read(snapshot -> snapshot.count(Node.ANY, Node.ANY, Node.ANY, Node.ANY)) == 0) {
      return Optional.empty();
    }
    List<Release> candidates = new ArrayList<>(List.of(next));
    for (String version : catalog.versionsAtHand()) {
      if (PositionNames.ORDER.compare(version, next.version()) < 0) {
        find(version).ifPresent(candidates::add);
      }
    }
    Path releaseRecord = null;
    String loaded = null;
    long largest = 0;
    for (Release candidate : candidates) {
      try (var keys = new Attempts(run.scratch())) {
        long size = sizeIfLoaded(candidate, keys, candidate.equals(next));
        if (size > largest) {
          largest = size;
          loaded = candidate.version();
          releaseRecord = write(candidate, keys.latest());
        }
      }
    }
    if (releaseRecord != null) {
      run.warn(
          "the index already holds all of release "
              + loaded
              + ", whose statements now follow the releases");
    }
    return Optional.ofNullable(releaseRecord);
  }

  private long sizeIfLoaded(Release release, Attempts keys, boolean needed) throws IOException {
    try {
      return reader.readIfLoaded(release, keys);
    } catch (CairnException e) {
      if (needed || e.kind() != Kind.INPUT) {
        throw e;
      }
      return 0; // A release that cannot be read was not loaded.
    }
  }

  /** Returns a record of a version that was applied, if the source still has it. */
  Optional<Path> ofApplied(String version) throws IOException {
    Optional<Release> release = find(version);
    try (var keys = new Attempts(run.scratch())) {
      return release.isPresent() && reader.read(release.get(), keys)
          ? Optional.of(write(release.get(), keys.latest()))
          : Optional.empty();
    }
  }

  private Optional<Release> find(String version) throws IOException {
    try {
      return catalog.find(version, choice).filter(release -> !release.parts().isEmpty());
    } catch (CairnException e) {
      if (e.kind() != Kind.INPUT || e.getCause() instanceof TransientFailure) {
        throw e;
      }
      return Optional.empty(); // An old folder that has been emptied is no obstacle.
    }
  }

  private Path write(Release release, SortedKeys statements) throws IOException {
    try (var out = new ReleaseRecord.Writer(run.scratch(), release.names());
        SortedKeys.Pass keys = statements.read()) {
      for (byte[] key = keys.next(); key != null; key = keys.next()) {
        out.add(key, false);
      }
      return out.publish(run.scratch());
    }
  }
}
