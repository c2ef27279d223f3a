package io.cairn.internal.index.scratch;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scratch memory against the collections of the JDK, with a budget so low that it spills. */
class ScratchTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 24, 25, 700, 90_000})
  void sortsStably(int size) {
    Random random = new Random(size);
    try (Scratch scratch = new Scratch(folder, 1 << 19)) {
      Tuples tuples = new Tuples(scratch, 3);
      List<int[]> expected = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        int[] row = {
          random.nextInt(5),
          random.nextBoolean() ? random.nextInt(9) : random.nextInt(Integer.MAX_VALUE),
          i
        };
        tuples.add(row[0], row[1], row[2]);
        expected.add(row);
      }
      tuples.sortBy(0, 1);
      expected.sort(Comparator.<int[]>comparingInt(row -> row[0]).thenComparingInt(row -> row[1]));
      tuples.sortRange(size / 3, size / 2, 1);
      expected.subList(size / 3, size / 2).sort(Comparator.comparingInt(row -> row[1]));
      int[] order = new int[size];
      Arrays.setAll(order, row -> tuples.get(row, 2));
      assertThat(order).isEqualTo(expected.stream().mapToInt(row -> row[2]).toArray());
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void internsAndSortsStringsOfAnyLength() {
    Random random = new Random(1);
    try (Scratch scratch = new Scratch(folder, 0)) {
      ByteStringSet set = new ByteStringSet(scratch);
      List<byte[]> distinct = new ArrayList<>();
      for (int i = 0; i < 150_000; i++) {
        byte[] string = new byte[i % 50_000 == 0 ? 600_000 : 8 + random.nextInt(8)];
        random.nextBytes(string);
        distinct.add(string);
        int again = random.nextInt(distinct.size());
        assertThat(intern(set, string)).isEqualTo(i);
        assertThat(intern(set, distinct.get(again))).isEqualTo(again);
      }
      List<byte[]> sorted = new ArrayList<>();
      set.strings().forEachSorted(index -> true, index -> sorted.add(set.strings().get(index)));
      distinct.sort(Arrays::compareUnsigned);
      assertThat(Arrays.deepEquals(sorted.toArray(), distinct.toArray())).isTrue();
    }
  }

  @Test
  void prefetchingNamesTheFirstStringOfEachHash() {
    try (Scratch scratch = new Scratch(folder, 0)) {
      ByteStringSet set = new ByteStringSet(scratch);
      set.intern(new byte[0], 0, 0, 0);
      set.intern(new byte[600_000], 0, 600_000, -7);
      set.intern(new byte[] {1}, 0, 1, 9);
      set.intern(new byte[] {2}, 0, 1, 9);
      int[] hashes = {9, 25, -7, 0, 9};
      set.prefetch(hashes, 4);
      assertThat(hashes).containsExactly(2, 0, 1, 0, 9);
    }
  }

  /** The hash is weak on purpose, so that some collide. */
  private static int intern(ByteStringSet set, byte[] string) {
    return set.intern(string, 0, string.length, Arrays.hashCode(string) & 0xFFFFF);
  }
}
