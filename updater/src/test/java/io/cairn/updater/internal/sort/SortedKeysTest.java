package io.cairn.updater.internal.sort;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SortedKeysTest {
  @TempDir Path temp;

  @Test
  void sortsMoreThanItsBufferHoldsAndLeavesNothingBehind() throws IOException {
    var random = new Random(3);
    Set<byte[]> expected = new TreeSet<>(Arrays::compareUnsigned);
    try (var keys = new SortedKeys(temp, 1)) {
      for (int i = 0; i < 30_000; i++) {
        // Few different bytes make repeats and long shared beginnings; some keys are very long.
        byte[] key = new byte[i % 10_000 == 0 ? 1_200_000 : 1 + random.nextInt(200)];
        key[random.nextInt(key.length)] = (byte) (random.nextInt(4) * 85);
        keys.add(key);
        expected.add(key);
      }
      for (int reading = 0; reading < 2; reading++) {
        try (SortedKeys.Pass pass = keys.read()) {
          for (byte[] key : expected) {
            assertThat(Arrays.equals(pass.next(), key)).isTrue();
          }
          assertThat(pass.next()).isNull();
        }
      }
    }
    assertThat(temp).isEmptyDirectory();
  }
}
