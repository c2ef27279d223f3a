package io.cairn.app.commands;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.internal.index.store.IndexFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The index that a load fills. If it was made for a load that fails, closing takes it away. */
final class LoadTarget implements AutoCloseable {
  private final Path folder;
  private final boolean wasIndex;
  private final List<Path> formerEntries;

  /** The folders that did not exist, the deepest first. */
  private final List<Path> absent = new ArrayList<>();

  private boolean undo;

  LoadTarget(Path folder) throws IOException {
    this.folder = folder;
    this.wasIndex = IndexFolder.hasCommit(folder);
    this.formerEntries = Files.isDirectory(folder) ? MoreFiles.listFiles(folder) : List.of();
    for (Path path = folder;
        path != null && Files.notExists(path, LinkOption.NOFOLLOW_LINKS);
        path = path.getParent()) {
      absent.add(path);
    }
  }

  /** Opens or makes the index, for the caller to close before this. */
  Cairn open(@Nullable Integer blockSize) {
    Cairn cairn;
    try {
      cairn = blockSize == null ? Cairn.open(folder) : Cairn.open(folder, blockSize);
    } catch (CairnException e) {
      undo = !wasIndex && e.kind() == CairnException.Kind.STORAGE;
      throw e;
    }
    // Another process may have made and filled it since the first look.
    undo = !wasIndex && cairn.statistics().statements() == 0;
    return cairn;
  }

  void keep() {
    undo = false;
  }

  @Override
  public void close() throws IOException {
    if (!undo) {
      return;
    }
    if (Files.isDirectory(folder)) {
      for (Path entry : MoreFiles.listFiles(folder)) {
        if (!formerEntries.contains(entry)) {
          MoreFiles.deleteRecursively(entry, RecursiveDeleteOption.ALLOW_INSECURE);
        }
      }
    }
    for (Path made : absent) {
      Files.deleteIfExists(made);
    }
  }
}
