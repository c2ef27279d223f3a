package io.cairn.spark.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.cairn.CairnException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * One state of a sharded index. It is stored as JSON, with these names.
 *
 * @param generation counts the commits from 1, and is in the name of the file too
 * @param written the time, in milliseconds since 1970
 * @param shards in the order of {@code TermPartitioner}; none before the first commit
 */
public record ClusterManifest(
    int format,
    long generation,
    long written,
    int blockSize,
    List<ShardCommit> shards,
    Map<String, String> prefixes,
    Surplus surplus) {
  public static final int FORMAT = 2;

  /**
   * What the shards' own counts have in excess of a single index's, because each shard that
   * mentions an individual has its local name.
   */
  public record Surplus(long individuals, long words) implements Serializable {
    public static final Surplus NONE = new Surplus(0, 0);

    public Surplus plus(Surplus other) {
      return new Surplus(individuals + other.individuals, words + other.words);
    }

    public Surplus minus(Surplus other) {
      return new Surplus(individuals - other.individuals, words - other.words);
    }
  }

  public ClusterManifest {
    shards = List.copyOf(shards);
    prefixes = Map.copyOf(prefixes);
    requireNonNull(surplus);
  }

  /** Returns what precedes the first commit. */
  public static ClusterManifest empty(int blockSize) {
    return new ClusterManifest(FORMAT, 0, 0, blockSize, List.of(), Map.of(), Surplus.NONE);
  }

  public ClusterManifest next(
      List<ShardCommit> commits, Map<String, String> allPrefixes, Surplus now) {
    return new ClusterManifest(
        FORMAT, generation + 1, System.currentTimeMillis(), blockSize, commits, allPrefixes, now);
  }

  /** Tells whether the shards have an older format. The next commit then upgrades them all. */
  public boolean isOutdated() {
    return format < FORMAT;
  }

  public long statements() {
    return shards.stream().mapToLong(ShardCommit::statements).sum();
  }

  byte[] encode() {
    return new GsonBuilder()
        .setPrettyPrinting()
        .disableHtmlEscaping()
        .create()
        .toJson(this)
        .getBytes(UTF_8);
  }

  private record Header(int format) {}

  static ClusterManifest decode(byte[] bytes, String file) {
    String json = new String(bytes, UTF_8);
    int format;
    ClusterManifest manifest;
    try {
      format = new Gson().fromJson(json, Header.class).format;
      manifest =
          format >= 1 && format <= FORMAT ? new Gson().fromJson(json, ClusterManifest.class) : null;
    } catch (RuntimeException e) {
      throw new CairnException(
          CairnException.Kind.CORRUPT, file + " is damaged: it is not a manifest", e);
    }
    if (format > FORMAT) {
      throw new CairnException(
          CairnException.Kind.FORMAT_TOO_NEW,
          "%s is in format %d, and this version of Cairn reads formats up to %d: upgrade Cairn"
              .formatted(file, format, FORMAT));
    }
    if (manifest == null || manifest.shards.isEmpty()) {
      throw new CairnException(
          CairnException.Kind.CORRUPT, file + " is damaged: it names no format or no shard");
    }
    return manifest;
  }
}
