package io.cairn.internal.search.rank;

import com.google.common.primitives.Floats;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.apache.lucene.util.ArrayUtil;

/** A weight for each of some ints, which ascend. Immutable. */
final class SparseVector {
  static final SparseVector EMPTY = new Builder().sums(0);

  final int[] keys;
  final float[] weights;
  final float greatest;

  private SparseVector(int[] keys, float[] weights) {
    this.keys = keys;
    this.weights = weights;
    this.greatest = weights.length == 0 ? 0 : Floats.max(weights);
  }

  /** Returns the first index from {@code from} on whose key is at least {@code key}. */
  int ceiling(int from, int key) {
    if (from == keys.length || keys[from] >= key) {
      return from;
    }
    if (from + 1 == keys.length || keys[from + 1] >= key) {
      return from + 1;
    }
    int found = Arrays.binarySearch(keys, from, keys.length, key);
    return found < 0 ? -found - 1 : found;
  }

  /** Returns the weight of a key, given its {@link #ceiling}. */
  double weight(int index, int key) {
    return index < keys.length && keys[index] == key ? weights[index] : 0;
  }

  double weight(int key) {
    return weight(ceiling(0, key), key);
  }

  long heapBytes() {
    return 8L * keys.length;
  }

  /** Takes positive weights in any order, and any number of them for a key. */
  static final class Builder {
    private long[] entries = {};
    private int size;

    void add(int key, double weight) {
      if (weight > 0) {
        entries = ArrayUtil.grow(entries, size + 1);
        entries[size++] = (long) key << 32 | Float.floatToIntBits((float) weight);
      }
    }

    SparseVector sums(double atMost) {
      return build((sum, weight) -> Math.min(atMost, sum + weight));
    }

    SparseVector maxima() {
      return build(Math::max);
    }

    private SparseVector build(DoubleBinaryOperator combine) {
      Arrays.sort(entries, 0, size);
      int[] keys = new int[size];
      float[] weights = new float[size];
      int count = 0;
      for (int i = 0; i < size; i++) {
        int key = (int) (entries[i] >>> 32);
        if (count == 0 || keys[count - 1] != key) {
          keys[count++] = key;
        }
        weights[count - 1] =
            (float)
                combine.applyAsDouble(weights[count - 1], Float.intBitsToFloat((int) entries[i]));
      }
      return new SparseVector(Arrays.copyOf(keys, count), Arrays.copyOf(weights, count));
    }
  }
}
