package io.cairn.internal.index.store;

import com.google.common.io.MoreFiles;
import io.cairn.CairnException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.IOUtils;

/**
 * The files beside a commit that belong to it: each is named, by its path within the index, in the
 * metadata under a key with {@link #KEY_PREFIX}. Their owner writes them before the commit, and may
 * delete them once a later commit no longer names them.
 */
public final class Attachments {
  public static final String KEY_PREFIX = "file:";

  private final PinnedCommit commit;
  private final Path destination;
  private final List<Path> made = new ArrayList<>();

  Attachments(PinnedCommit commit, Path destination) {
    this.commit = commit;
    this.destination = destination.toAbsolutePath().normalize();
  }

  /** Returns the files that a commit names. */
  static List<File> of(PinnedCommit commit) {
    return commit.metadata().entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(KEY_PREFIX))
        .map(entry -> new File(commit.folder().toFile(), entry.getValue()))
        .distinct()
        .toList();
  }

  /** Returns the files that are gone although the latest commit names them. */
  public static List<File> missing(PinnedCommit commit) {
    List<File> missing = of(commit).stream().filter(file -> !file.exists()).toList();
    return missing.isEmpty() || commit.isReplaced() ? List.of() : missing;
  }

  /** Copies them durably. */
  void copy() throws IOException {
    for (Map.Entry<String, String> entry : commit.metadata().entrySet()) {
      if (entry.getKey().startsWith(KEY_PREFIX)) {
        Path copy = destination.resolve(entry.getValue()).normalize();
        if (!copy.startsWith(destination) || copy.equals(destination)) {
          throw new CairnException(
              CairnException.Kind.INPUT,
              "the metadata " + entry.getKey() + " names no file within the index");
        }
        Path path = destination.relativize(copy);
        made.add(destination.resolve(path.getName(0)));
        MoreFiles.createParentDirectories(copy);
        Files.copy(commit.folder().resolve(path), copy, StandardCopyOption.REPLACE_EXISTING);
        for (; copy != null && !copy.equals(destination); copy = copy.getParent()) {
          IOUtils.fsync(copy, Files.isDirectory(copy));
        }
      }
    }
  }

  /** Deletes what has been copied. */
  void undo() {
    IOUtils.closeWhileHandlingException(() -> IOUtils.rm(made.toArray(Path[]::new)));
  }
}
