package io.cairn.internal.facts.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds a phrase, given where each of its words stands. */
final class PhraseMatcher {
  private PhraseMatcher() {}

  /**
   * Returns one occurrence for each position of the first word that has any. The words take
   * distinct positions within one value, whose distances from their places in the phrase differ by
   * at most {@code slop}.
   *
   * @param stride the distance between the starts of two values
   */
  static List<int[]> matches(int[][] positions, int slop, int stride) {
    List<int[]> found = new ArrayList<>();
    int[] taken = new int[positions.length];
    for (int first : positions[0]) {
      int valueStart = first - first % stride;
      taken[0] = first;
      int lowest = Math.max(first - slop, valueStart - positions.length);
      for (int low = first; low >= lowest; ) {
        int word = misfit(positions, taken, low, slop, valueStart, stride);
        if (word == positions.length) {
          found.add(taken.clone());
          break;
        }
        // Only an earlier position of that word can help, so a wide slop is not tried step by step.
        int before = ceiling(positions[word], low + word) - 1;
        if (before < 0 || positions[word][before] < valueStart) {
          break;
        }
        low = Math.min(low, positions[word][before]) - 1;
      }
    }
    return found;
  }

  /**
   * Places the words from {@code low} on. Returns the first with no place, or else their number.
   */
  private static int misfit(
      int[][] positions, int[] taken, int low, int slop, int valueStart, int stride) {
    for (int i = 1; i < positions.length; i++) {
      int at = ceiling(positions[i], Math.max(valueStart, low + i));
      while (slop > 0 && at < positions[i].length && isTaken(taken, i, positions[i][at])) {
        at++;
      }
      if (at == positions[i].length
          || positions[i][at] - i - low > slop
          || positions[i][at] - valueStart >= stride) {
        return i;
      }
      taken[i] = positions[i][at];
    }
    return positions.length;
  }

  private static int ceiling(int[] sorted, int position) {
    int at = Arrays.binarySearch(sorted, position);
    return at < 0 ? -at - 1 : at;
  }

  private static boolean isTaken(int[] taken, int count, int position) {
    for (int i = 0; i < count; i++) {
      if (taken[i] == position) {
        return true;
      }
    }
    return false;
  }
}
