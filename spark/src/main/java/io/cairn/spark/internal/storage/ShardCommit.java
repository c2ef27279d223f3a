package io.cairn.spark.internal.storage;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/**
 * One state of one shard: a folder that one attempt of one task has written, and that never
 * changes.
 *
 * @param inherited where there are no hard links: the files that an earlier folder has, by name
 */
public record ShardCommit(String folder, Map<String, String> inherited, long statements)
    implements Serializable {
  public ShardCommit {
    requireNonNull(folder);
    inherited = new TreeMap<>(inherited);
  }
}
