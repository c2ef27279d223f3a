package io.cairn.internal.facts.text;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Phrases with repeated words and any slop, against trying every placement. */
class PhraseMatcherTest {
  private static final int STRIDE = 12;

  @Test
  void everyStartThatCanBePlacedIsFound() {
    Random random = new Random(1);
    for (int round = 0; round < 3000; round++) {
      int[] text = random.ints(2 * STRIDE, 0, 5).toArray();
      int[][] positions =
          random
              .ints(2 + random.nextInt(3), 0, 3)
              .mapToObj(word -> IntStream.range(0, text.length).filter(at -> text[at] == word))
              .map(IntStream::toArray)
              .toArray(int[][]::new);
      int slop = random.nextInt(16);
      assertEquals(
          Lists.cartesianProduct(Arrays.stream(positions).map(Ints::asList).toList()).stream()
              .filter(places -> fits(places, slop))
              .map(places -> places.get(0))
              .distinct()
              .toList(),
          Lists.transform(PhraseMatcher.matches(positions, slop, STRIDE), places -> places[0]),
          Arrays.deepToString(positions) + " within " + slop);
    }
  }

  private static boolean fits(List<Integer> places, int slop) {
    IntSummaryStatistics shifts =
        IntStream.range(0, places.size()).map(i -> places.get(i) - i).summaryStatistics();
    return shifts.getMax() - shifts.getMin() <= slop
        && Set.copyOf(places).size() == places.size()
        && places.stream().allMatch(at -> at / STRIDE == places.get(0) / STRIDE);
  }
}
