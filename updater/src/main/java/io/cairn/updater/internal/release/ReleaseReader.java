package io.cairn.updater.internal.release;

import io.cairn.ReadReport;
import io.cairn.Source;
import io.cairn.internal.rdf.input.ReadSettings;
import io.cairn.updater.internal.run.PendingCommit;
import io.cairn.updater.internal.run.Run;
import io.cairn.updater.internal.sort.SortedKeys;
import io.cairn.updater.internal.sort.StatementKeys;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/** Turns the files of a release into sorted statements. */
final class ReleaseReader {
  private final Run run;
  private final Catalog catalog;

  /** Ends a reading that has found what it looked for. */
  private static final class Missing extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  ReleaseReader(Run run, Catalog catalog) {
    this.run = run;
    this.catalog = catalog;
  }

  /**
   * Adds a release's statements to {@code keys}, and tells whether its files were complete. A blank
   * node is known by its file's name and its label, so that it stays the same in the next release.
   */
  boolean read(Release release, Attempts keys) throws IOException {
    Optional<ReadReport> report =
        catalog.read(
            release,
            files -> {
              Map<String, String> scopes = new HashMap<>();
              for (int i = 0; i < files.size(); i++) {
                scopes.put(
                    files.get(i).toString(),
                    run.subscription().name() + " " + release.names().get(i));
              }
              ReadSettings settings =
                  run.source(Source.of(files))
                      .with(draft -> draft.blankScopes = file -> scopes.getOrDefault(file, file));
              return StatementKeys.read(settings, keys.begin()::add);
            });
    report.ifPresent(run::report);
    return report.isPresent();
  }

  /**
   * Adds a release's statements to {@code keys} as {@code load} would read them, and returns their
   * number if the index has them all; otherwise zero, as early as possible.
   */
  long readIfLoaded(Release release, Attempts keys) throws IOException {
    return run.read(
        snapshot -> {
          var index = new PendingCommit(snapshot, null);
          try {
            return catalog
                .read(
                    release,
                    files -> {
                      SortedKeys found = keys.begin();
                      return StatementKeys.read(
                          run.source(Source.of(files)),
                          key -> {
                            Quad statement = StatementKeys.decode(key);
                            // The labels of blank nodes depend on where the file lay when it was
                            // loaded.
                            if (!statement.getSubject().isBlank()
                                && !statement.getObject().isBlank()
                                && !index.had(statement)) {
                              throw new Missing();
                            }
                            found.add(key);
                          });
                    })
                .map(ReadReport::statements)
                .orElse(0L);
          } catch (Missing e) {
            return 0L;
          }
        });
  }

  /** The keys of the latest attempt to read a release. */
  static final class Attempts implements Closeable {
    private final Path scratch;
    private @Nullable SortedKeys keys;

    Attempts(Path scratch) {
      this.scratch = scratch;
    }

    private SortedKeys begin() throws IOException {
      close();
      keys = new SortedKeys(scratch);
      return keys;
    }

    SortedKeys latest() {
      return Objects.requireNonNull(keys);
    }

    @Override
    public void close() throws IOException {
      SortedKeys ending = keys;
      keys = null;
      IOUtils.close(ending);
    }
  }
}
