package io.cairn.bench.internal.generator;

import com.google.errorprone.annotations.Immutable;
import java.util.Random;

/** The whole numbers from {@code min} to {@code max}, both included. */
@Immutable
record Range(int min, int max) {
  int draw(Random random) {
    return min + random.nextInt(max - min + 1);
  }

  Range times(int factor) {
    return new Range(min * factor, max * factor);
  }
}
