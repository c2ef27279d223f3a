package io.cairn.internal.index.log;

import io.cairn.internal.index.format.Manifest;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Tells a commit from those of its number in other indexes.
 *
 * @param id its upper half is drawn at an index's first commit, and so is the same in its backups.
 *     Its lower half is drawn for each commit
 */
public record CommitId(long commit, long id) {
  /** Draws the id of the commit that follows one, or follows 0 if it is the first. */
  public static long after(long previous) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long lineage = previous == 0 ? random.nextInt(1, Integer.MAX_VALUE) : previous >>> Integer.SIZE;
    return lineage << Integer.SIZE | Integer.toUnsignedLong(random.nextInt());
  }

  /** Returns that of a checkpoint, from its commit data. An older format has had no commit. */
  public static CommitId decode(Map<String, String> data) {
    return new CommitId(
        Long.parseLong(data.getOrDefault(Manifest.Counter.COMMIT.name(), "0")),
        Long.parseLong(data.getOrDefault(Manifest.Counter.COMMIT_ID.name(), "0")));
  }

  public static CommitId of(UUID uuid) {
    return new CommitId(uuid.getLeastSignificantBits(), uuid.getMostSignificantBits());
  }

  /** Returns the form that an RDF Patch has. */
  public UUID uuid() {
    return new UUID(id, commit);
  }

  /** Tells whether two commits are of one index, or of copies of it. */
  public boolean isRelatedTo(CommitId other) {
    return id >>> Integer.SIZE == other.id >>> Integer.SIZE;
  }
}
