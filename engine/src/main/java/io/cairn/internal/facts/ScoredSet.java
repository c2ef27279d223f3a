package io.cairn.internal.facts;

import java.util.Arrays;

/** Some individuals, each with its score at the same index. */
@SuppressWarnings("ArrayRecordComponent")
public record ScoredSet(int[] members, double[] scores) {
  public static final ScoredSet EMPTY = new ScoredSet(new int[0], new double[0]);

  public int size() {
    return members.length;
  }

  /** Returns the first entries, at most so many. */
  public ScoredSet first(int most) {
    return most >= size()
        ? this
        : new ScoredSet(Arrays.copyOf(members, most), Arrays.copyOf(scores, most));
  }

  /** Returns the entries at some indexes, in that order. */
  public ScoredSet select(int[] indexes) {
    ScoredSet selected = new ScoredSet(new int[indexes.length], new double[indexes.length]);
    for (int i = 0; i < indexes.length; i++) {
      selected.members[i] = members[indexes[i]];
      selected.scores[i] = scores[indexes[i]];
    }
    return selected;
  }
}
