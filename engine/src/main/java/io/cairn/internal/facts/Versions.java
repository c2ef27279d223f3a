package io.cairn.internal.facts;

import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.RelationChanges;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some relations, and the version of each in one view. It stamps what is worked out from them. */
public final class Versions {
  private final int[] relations;
  private final long[] versions;

  /** Takes over the array. */
  public Versions(IndexView view, int... relations) {
    this.relations = relations;
    this.versions = new long[relations.length];
    for (int i = 0; i < relations.length; i++) {
      versions[i] = view.relation(relations[i]).version();
    }
  }

  long latest() {
    return Arrays.stream(versions).max().orElse(0);
  }

  /**
   * Returns what differs from other versions of the same relations, or null if that is not known.
   */
  @Nullable ChangedStatements differences(Versions other, RelationChanges known) {
    if (!Arrays.equals(relations, other.relations)) {
      return null;
    }
    ChangedStatements changed = new ChangedStatements();
    for (int i = 0; i < relations.length; i++) {
      int relation = relations[i];
      if (versions[i] != other.versions[i]
          && !known.between(
              relation,
              versions[i],
              other.versions[i],
              (subject, object) -> changed.add(relation, subject, object))) {
        return null;
      }
    }
    return changed;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Versions that
        && Arrays.equals(versions, that.versions)
        && Arrays.equals(relations, that.relations);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(versions);
  }
}
