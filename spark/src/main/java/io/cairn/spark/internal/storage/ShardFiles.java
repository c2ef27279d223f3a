package io.cairn.spark.internal.storage;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.CairnException;
import io.cairn.internal.index.store.IndexFolder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.util.IOUtils;
import org.apache.spark.SparkFiles;
import org.jspecify.annotations.Nullable;

/**
 * Makes a shard's commit an ordinary index in a local folder, and the other way round. On a mounted
 * file system it is one where it lies, and shares files with earlier commits by hard links. From
 * any other its files are copied once, which is safe because they never change.
 */
public record ShardFiles(Storage storage) {
  /**
   * By the place of a file in its storage, a copy of it that this JVM has made and may still have.
   */
  private static final Cache<String, Path> COPIES =
      CacheBuilder.newBuilder().maximumSize(100_000).build();

  /** Returns a folder to read, and later to {@link #release}. */
  Path open(ShardCommit commit) throws IOException {
    Optional<Path> root = storage.mounted();
    if (root.isPresent() && commit.inherited().isEmpty()) {
      return root.get().resolve(commit.folder());
    }
    return assemble(commit, newLocalFolder());
  }

  /** Deletes a folder that was returned here, unless it is in the storage itself. */
  public void release(Path folder) throws IOException {
    if (storage.mounted().filter(folder::startsWith).isEmpty()) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  /** Returns a folder to write, with the files of a commit, which is to become {@code folder}. */
  public Path draft(@Nullable ShardCommit base, String folder) throws IOException {
    Optional<Path> root = storage.mounted();
    Path draft = root.isPresent() ? root.get().resolve(folder) : newLocalFolder();
    IndexFolder.directory(draft).close();
    return base == null ? draft : assemble(base, draft);
  }

  /** Stores a draft whose writer has closed. */
  public ShardCommit publish(Path draft, String folder, @Nullable ShardCommit base, long statements)
      throws IOException {
    Map<String, String> inherited = new TreeMap<>();
    if (storage.mounted().isEmpty()) {
      Map<String, String> before = base == null ? Map.of() : origins(base);
      for (Path file : MoreFiles.listFiles(draft)) {
        String name = file.getFileName().toString();
        if (before.containsKey(name) && !name.startsWith(IndexFileNames.SEGMENTS)) {
          inherited.put(name, before.get(name));
        } else if (isOfTheCommit(name)) {
          try (InputStream in = Files.newInputStream(file)) {
            storage.write(folder + "/" + name, in);
          }
        }
      }
    }
    return new ShardCommit(folder, inherited, statements);
  }

  /** Spark deletes its own folder when the JVM ends. */
  private static Path newLocalFolder() throws IOException {
    return Files.createTempDirectory(Path.of(SparkFiles.getRootDirectory()), "cairn-shard-");
  }

  private static boolean isOfTheCommit(String name) {
    return name.startsWith("_") || name.startsWith(IndexFileNames.SEGMENTS);
  }

  /** Returns for each file of a commit the folder that has it. */
  private Map<String, String> origins(ShardCommit commit) throws IOException {
    Map<String, String> origins = new TreeMap<>(commit.inherited());
    List<String> own = storage.list(commit.folder());
    if (own.isEmpty()) {
      throw missing(commit);
    }
    own.stream()
        .filter(ShardFiles::isOfTheCommit)
        .forEach(name -> origins.put(name, commit.folder()));
    return origins;
  }

  CairnException missing(ShardCommit commit) {
    return new CairnException(
        CairnException.Kind.CORRUPT,
        storage.location()
            + "/"
            + commit.folder()
            + " is missing; if a later commit has replaced it, the snapshot is too old");
  }

  private Path assemble(ShardCommit commit, Path into) throws IOException {
    try {
      fill(commit, into);
      return into;
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(() -> release(into));
      throw e;
    }
  }

  private void fill(ShardCommit commit, Path into) throws IOException {
    for (Map.Entry<String, String> origin : origins(commit).entrySet()) {
      String file = origin.getValue() + "/" + origin.getKey();
      Path target = into.resolve(origin.getKey());
      String place = storage.location() + "/" + file;
      if (!link(
          target,
          storage.mounted().map(root -> root.resolve(file)).orElse(COPIES.getIfPresent(place)))) {
        try (InputStream in = storage.read(file)) {
          Files.copy(in, target);
        }
        COPIES.put(place, target);
      }
    }
  }

  private static boolean link(Path target, @Nullable Path existing) {
    try {
      return existing != null && Files.exists(Files.createLink(target, existing));
    } catch (IOException | UnsupportedOperationException e) {
      return false; // the copy has gone, or lies on another device
    }
  }
}
