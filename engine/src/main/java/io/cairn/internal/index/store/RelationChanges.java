package io.cairn.internal.index.store;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.cairn.internal.runtime.MemoryBudget;

/**
 * Remembers which statements of a relation each recent batch changed, so that what was worked out
 * from one version of the relation can be patched for another.
 *
 * <p>The versions of a relation form a tree, because a transaction may be rolled back and a reader
 * may replay the log on its own. Versions grow from the root, which is the empty relation.
 */
public final class RelationChanges {
  /** The most statements of one batch that are worth remembering. */
  public static final int MAX_STATEMENTS = 1 << 18;

  /** Takes the two ends of a statement. The object of one with a literal is {@link Keys#ABSENT}. */
  public interface Visitor {
    void changed(int subject, int object);
  }

  private record Key(int relation, long version) {}

  @SuppressWarnings("ArrayRecordComponent")
  private record Step(long parent, int[] ends) {}

  private final Cache<Key, Step> steps =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(MemoryBudget.DERIVED_BYTES / 16)
          .<Key, Step>weigher((key, step) -> 160 + Integer.BYTES * step.ends.length)
          .build();

  /**
   * Notes how a version came from its parent: by statements with these subjects and objects in
   * turn.
   */
  public void add(int relation, long parent, long version, int[] ends) {
    steps.put(new Key(relation, version), new Step(parent, ends));
  }

  /**
   * Visits at least the statements in which two versions of a relation differ.
   *
   * @return false if they are not all remembered
   */
  public boolean between(int relation, long one, long other, Visitor visitor) {
    long earlier = Math.min(one, other);
    long later = Math.max(one, other);
    while (earlier != later) {
      Step step = steps.getIfPresent(new Key(relation, later));
      if (step == null) {
        return false;
      }
      for (int i = 0; i < step.ends.length; i += 2) {
        visitor.changed(step.ends[i], step.ends[i + 1]);
      }
      later = Math.max(earlier, step.parent);
      earlier = Math.min(earlier, step.parent);
    }
    return true;
  }
}
