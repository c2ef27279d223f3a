package io.cairn.internal.facts;

import java.util.Arrays;

/** Some individuals, each with its score at the same index. */
@SuppressWarnings("ArrayRecordComponent")
public record ScoredSet(int[] members, double[] scores) {
  public static final ScoredSet EMPTY = new ScoredSet(new int[0], new double[0]);

  public int size() {
    return members.length;
  }

  /** Returns the entries at some indexes, in that order. */
  public ScoredSet select(int[] indexes) {
    return new ScoredSet(
        Arrays.stream(indexes).map(i -> members[i]).toArray(),
        Arrays.stream(indexes).mapToDouble(i -> scores[i]).toArray());
  }
}
