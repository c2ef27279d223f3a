package io.cairn.internal.check;

import io.cairn.CheckReport;
import io.cairn.internal.store.PinnedCommit;
import java.nio.file.Path;
import java.util.List;

/** Checks the latest commit of an index, whether or not it can be opened. */
public final class Checker {
  private Checker() {}

  public static CheckReport check(Path folder) {
    Findings files = new Findings("files");
    files.attempt(
        () -> {
          try (PinnedCommit commit = PinnedCommit.open(folder)) {
            for (String name : commit.listAll()) {
              files.count();
              files.attempt(() -> commit.verify(name));
            }
          }
        });
    return new CheckReport(List.of(files.structure()));
  }
}
