package io.cairn.internal.index.store;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;

/** Tells an index from any other folder, before anything is written there. */
public final class IndexFolder {
  private IndexFolder() {}

  /**
   * Tells whether a path holds a commit. If not, an index can be made there: it is absent, empty,
   * or has only what an interrupted creation left.
   *
   * @throws CairnException if it holds anything else
   */
  public static boolean hasCommit(Path folder) {
    if (!Files.exists(folder)) {
      return false;
    }
    if (!Files.isDirectory(folder)) {
      throw new CairnException(Kind.NOT_AN_INDEX, folder + " is a file, not an index");
    }
    List<String> names = names(folder);
    if (names.stream().anyMatch(name -> name.matches(IndexFileNames.SEGMENTS + "_[0-9a-z]+"))) {
      return true;
    }
    if (names.stream().anyMatch(name -> name.matches("_[0-9a-z]+\\.si"))) {
      throw new CairnException(
          Kind.CORRUPT,
          folder + " holds the files of an index, but its segments_N file is missing");
    }
    if (names.stream().anyMatch(name -> name.matches("manifest-\\d+\\.json"))) {
      throw new CairnException(
          Kind.NOT_AN_INDEX, folder + " is a sharded index, which only 'cairn cluster' opens");
    }
    for (String name : names) {
      if (!isNegligible(name)) {
        throw new CairnException(
            Kind.NOT_AN_INDEX, folder + " is not an index: it holds other files, such as " + name);
      }
    }
    return false;
  }

  /** Fails unless a path holds a commit. */
  public static void requireCommit(Path folder) {
    if (!hasCommit(folder)) {
      String why = Files.exists(folder) ? "the folder is empty" : "there is no such folder";
      throw new CairnException(Kind.NOT_AN_INDEX, folder + " is not an index: " + why);
    }
  }

  /** Opens a folder for Lucene, and makes it if need be. */
  public static Directory directory(Path folder) {
    try {
      make(folder.toAbsolutePath());
      return MappedDirectory.of(folder);
    } catch (IOException e) {
      throw new CairnException(Kind.STORAGE, "cannot make the folder " + folder + ": " + e, e);
    }
  }

  private static void make(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !Files.exists(folder)) {
      make(parent);
      Files.createDirectories(folder);
      syncEntry(folder);
    }
  }

  /** Lucene syncs a folder, but not the entry in its parent, without which all of it is lost. */
  public static void syncEntry(Path folder) throws IOException {
    Path parent = folder.toRealPath().getParent();
    if (parent != null && Files.isReadable(parent)) {
      IOUtils.fsync(parent, true);
    }
  }

  /** Tells whether a path is a folder in which only the system has put anything. */
  static boolean isEmpty(Path folder) {
    return Files.isDirectory(folder) && names(folder).stream().allMatch(IndexFolder::isTheSystems);
  }

  private static List<String> names(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private static boolean isNegligible(String name) {
    return name.equals(IndexWriter.WRITE_LOCK_NAME)
        || name.startsWith(IndexFileNames.PENDING_SEGMENTS)
        || isTheSystems(name);
  }

  private static boolean isTheSystems(String name) {
    return name.equals("lost+found") || name.equals(".DS_Store");
  }
}
