package io.cairn.updater.internal.release;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/** Where releases are found. */
public interface Catalog {
  /** Returns the given version or else the newest, unless there is no such release. */
  Optional<Release> find(@Nullable String version, FileChoice choice) throws IOException;

  /** Returns the versions that can be looked into without a download. */
  List<String> versionsAtHand() throws IOException;

  /** Makes a release's files local and reads them, unless they are still being written. */
  <T> Optional<T> read(Release release, IOFunction<List<Path>, T> reader) throws IOException;

  /** Names the place, for a message. */
  String describe();
}
