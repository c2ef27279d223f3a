package io.cairn.spark.internal.storage;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import io.cairn.CairnException;
import io.cairn.internal.index.store.StorageErrors;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.index.IndexFileNames;
import org.jspecify.annotations.Nullable;

/**
 * The history of a sharded index.
 *
 * <pre>
 * manifest-G.json       the state after commit G; the highest is the current one
 * shards/G-K-UUID/      shard K, as one attempt at commit G has written it
 * work/G-UUID/          what one transaction needs until it commits as G
 * </pre>
 *
 * <p>A commit is the appearance of its manifest, which only one writer can bring about. Nothing
 * else is ever replaced, so a task that fails, is retried or runs twice leaves at most a folder
 * that no manifest names.
 */
public record Commits(Storage storage) {
  private static final Pattern MANIFEST = Pattern.compile("manifest-(\\d{1,18})\\.json");
  private static final Pattern ATTEMPT = Pattern.compile("(\\d{1,18})-.*");
  private static final String SHARDS = "shards";
  private static final String WORK = "work";

  private static String fileOf(long generation) {
    return "manifest-" + generation + ".json";
  }

  public static String newShardFolder(long generation, int shard) {
    return SHARDS + "/" + generation + "-" + shard + "-" + UUID.randomUUID();
  }

  public static String newWorkFolder(long generation) {
    return WORK + "/" + generation + "-" + UUID.randomUUID();
  }

  /** Returns the current manifest, or null if the folder is absent or has never had a commit. */
  public @Nullable ClusterManifest latest() {
    try {
      while (true) {
        TreeSet<Long> generations = generations();
        try {
          return generations.isEmpty() ? null : read(generations.last());
        } catch (NoSuchFileException | FileNotFoundException e) {
          if (generations().equals(generations)) {
            throw e;
          }
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private TreeSet<Long> generations() throws IOException {
    if (storage.mounted().filter(Files::isRegularFile).isPresent()) {
      throw notAnIndex("it is a file");
    }
    TreeSet<Long> generations = new TreeSet<>();
    List<String> others = new ArrayList<>();
    for (String name : storage.list("")) {
      Matcher manifest = MANIFEST.matcher(name);
      if (manifest.matches()) {
        generations.add(Long.parseLong(manifest.group(1)));
      } else if (!Set.of(SHARDS, WORK, "lost+found", ".DS_Store").contains(name)) {
        others.add(name);
      }
    }
    if (generations.isEmpty() && !others.isEmpty()) {
      throw notAnIndex(
          others.stream().anyMatch(name -> name.startsWith(IndexFileNames.SEGMENTS))
              ? "it is an index of one machine"
              : "it holds other files, such as " + others.get(0));
    }
    return generations;
  }

  public CairnException notAnIndex(String why) {
    return new CairnException(
        CairnException.Kind.NOT_AN_INDEX, storage.location() + " is not a sharded index: " + why);
  }

  private ClusterManifest read(long generation) throws IOException {
    try (InputStream in = storage.read(fileOf(generation))) {
      return ClusterManifest.decode(
          in.readAllBytes(), storage.location() + "/" + fileOf(generation));
    }
  }

  /** Makes a manifest the current one, or fails if another writer has committed first. */
  public void publish(ClusterManifest next, String workFolder) {
    String draft = workFolder + "/manifest";
    try {
      storage.write(draft, new ByteArrayInputStream(next.encode()));
      requireFirst(next.generation());
      if (!storage.renameIfAbsent(draft, fileOf(next.generation()))) {
        throw overtaken();
      }
    } catch (IOException e) {
      if (!isThere(next)) {
        requireFirst(next.generation());
        throw StorageErrors.of(e);
      }
      throw new CairnException(
          CairnException.Kind.STORAGE, "the commit is visible, but may not be durable: " + e, e);
    }
  }

  private boolean isThere(ClusterManifest manifest) {
    try {
      return read(manifest.generation()).equals(manifest);
    } catch (IOException e) {
      return false;
    }
  }

  /** Fails if a generation has been committed. Its own manifest may be long gone. */
  public void requireFirst(long generation) {
    try {
      if (generations().ceiling(generation) != null) {
        throw overtaken();
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private CairnException overtaken() {
    return new CairnException(
        CairnException.Kind.LOCKED,
        "another writer has committed to "
            + storage.location()
            + " meanwhile; nothing of this transaction was kept");
  }

  /**
   * Deletes the states that were replaced longer ago than readers may take, and whatever failed
   * attempts have left. An attempt at a generation still to come is left alone.
   */
  public void sweep(Duration retention) throws IOException {
    TreeSet<Long> generations = generations();
    Set<String> needed = new HashSet<>();
    SetMultimap<String, String> inherited = HashMultimap.create();
    long replaced = Long.MAX_VALUE;
    for (long generation : generations.descendingSet()) {
      if (replaced <= System.currentTimeMillis() - retention.toMillis()) {
        storage.delete(fileOf(generation));
        continue;
      }
      ClusterManifest manifest = read(generation);
      replaced = manifest.written();
      for (ShardCommit shard : manifest.shards()) {
        needed.add(shard.folder());
        shard.inherited().forEach((name, folder) -> inherited.put(folder, name));
      }
    }
    for (String parent : List.of(SHARDS, WORK)) {
      for (String name : storage.list(parent)) {
        Matcher attempt = ATTEMPT.matcher(name);
        if (attempt.matches()
            && Long.parseLong(attempt.group(1)) <= generations.last()
            && !needed.contains(parent + "/" + name)) {
          deleteBut(parent + "/" + name, inherited.get(parent + "/" + name));
        }
      }
    }
  }

  private void deleteBut(String folder, Set<String> kept) throws IOException {
    if (kept.isEmpty()) {
      storage.delete(folder);
      return;
    }
    for (String name : storage.list(folder)) {
      if (!kept.contains(name)) {
        storage.delete(folder + "/" + name);
      }
    }
  }
}
