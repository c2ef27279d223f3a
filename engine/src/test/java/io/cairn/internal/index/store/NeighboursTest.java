package io.cairn.internal.index.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.roaringbitmap.RoaringBitmap;

class NeighboursTest {
  @Test
  void unionsAndIntersectionsAreThoseOfSets() {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      RoaringBitmap one = set(random);
      RoaringBitmap other = set(random);
      assertThat(numbers(window(one).union(window(other))))
          .isEqualTo(RoaringBitmap.or(one, other).toArray());
      int[] room = one.toArray();
      assertThat(numbers(Neighbours.of(room, room.length).intersection(window(other), room)))
          .isEqualTo(RoaringBitmap.and(one, other).toArray());
    }
  }

  private static RoaringBitmap set(Random random) {
    return RoaringBitmap.bitmapOfUnordered(
        random.ints(random.nextInt(1 << random.nextInt(9)), 1, 300).toArray());
  }

  /** A list in the middle of a block's array. */
  private static Neighbours window(RoaringBitmap set) {
    int[] shared = new int[set.getCardinality() + 5];
    System.arraycopy(set.toArray(), 0, shared, 3, set.getCardinality());
    return new Neighbours(shared, null, 3, 3 + set.getCardinality());
  }

  private static int[] numbers(Neighbours list) {
    return IntStream.range(0, list.size()).map(list::get).toArray();
  }
}
