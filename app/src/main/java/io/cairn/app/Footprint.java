package io.cairn.app;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What stood at a path before an index was made there, so that the making can be undone. */
final class Footprint {
  private final Path folder;
  private final List<Path> entries;

  /** The folders that did not exist, the deepest first. */
  private final List<Path> absent = new ArrayList<>();

  Footprint(Path folder) throws IOException {
    this.folder = folder;
    this.entries = Files.isDirectory(folder) ? MoreFiles.listFiles(folder) : List.of();
    for (Path path = folder;
        path != null && Files.notExists(path, LinkOption.NOFOLLOW_LINKS);
        path = path.getParent()) {
      absent.add(path);
    }
  }

  /** Removes what has come since. A failure to do so is added to the one that led here. */
  void restore(Throwable reason) {
    try {
      if (Files.isDirectory(folder)) {
        for (Path entry : MoreFiles.listFiles(folder)) {
          if (!entries.contains(entry)) {
            MoreFiles.deleteRecursively(entry, RecursiveDeleteOption.ALLOW_INSECURE);
          }
        }
      }
      for (Path made : absent) {
        Files.deleteIfExists(made);
      }
    } catch (IOException e) {
      reason.addSuppressed(e);
    }
  }
}
