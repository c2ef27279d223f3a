package io.cairn.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds a phrase, given where each of its words stands. */
final class Proximity {
  private Proximity() {}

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
      for (int low = first; low >= lowest; low--) {
        if (fits(positions, taken, low, slop, valueStart, stride)) {
          found.add(taken.clone());
          break;
        }
      }
    }
    return found;
  }

  private static boolean fits(
      int[][] positions, int[] taken, int low, int slop, int valueStart, int stride) {
    for (int i = 1; i < positions.length; i++) {
      int at = Arrays.binarySearch(positions[i], Math.max(valueStart, low + i));
      at = at < 0 ? -at - 1 : at;
      while (slop > 0 && at < positions[i].length && isTaken(taken, i, positions[i][at])) {
        at++;
      }
      if (at == positions[i].length
          || positions[i][at] - i - low > slop
          || positions[i][at] - valueStart >= stride) {
        return false;
      }
      taken[i] = positions[i][at];
    }
    return true;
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
