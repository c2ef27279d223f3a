package io.cairn.bench.internal.oracle;

import java.util.Arrays;
import java.util.function.IntConsumer;

/** A relation between numbers, as an array that is sorted when it is next read. */
final class Pairs {
  interface Visitor {
    void visit(int from, int to);
  }

  private long[] pairs = new long[0];
  private int size;
  private boolean sorted = true;

  void add(int from, int to) {
    if (size == pairs.length) {
      pairs = Arrays.copyOf(pairs, size + size / 2 + 16);
    }
    pairs[size++] = pack(from, to);
    sorted = false;
  }

  /** Adds those of {@code other} that are missing, and tells whether there were any. */
  boolean addAll(Pairs other) {
    var missing = new Pairs();
    other.forEach(
        (from, to) -> {
          if (!contains(from, to)) {
            missing.add(from, to);
          }
        });
    missing.forEach(this::add);
    return missing.size > 0;
  }

  Pairs inverse() {
    var inverse = new Pairs();
    forEach((from, to) -> inverse.add(to, from));
    return inverse;
  }

  /** Returns the ends of the walks of two steps. */
  Pairs squared() {
    var squared = new Pairs();
    forEach((from, via) -> follow(via, to -> squared.add(from, to)));
    return squared;
  }

  int size() {
    sort();
    return size;
  }

  boolean contains(int from, int to) {
    return search(from, to) >= 0;
  }

  void follow(int from, IntConsumer to) {
    int found = search(from, 0);
    for (int i = found < 0 ? -found - 1 : found; i < size && pairs[i] >>> 32 == from; i++) {
      to.accept((int) pairs[i]);
    }
  }

  void forEach(Visitor visitor) {
    sort();
    for (int i = 0; i < size; i++) {
      visitor.visit((int) (pairs[i] >>> 32), (int) pairs[i]);
    }
  }

  private int search(int from, int to) {
    sort();
    return Arrays.binarySearch(pairs, 0, size, pack(from, to));
  }

  private void sort() {
    if (sorted) {
      return;
    }
    Arrays.sort(pairs, 0, size);
    int distinct = 0;
    for (int i = 0; i < size; i++) {
      if (distinct == 0 || pairs[i] != pairs[distinct - 1]) {
        pairs[distinct++] = pairs[i];
      }
    }
    size = distinct;
    sorted = true;
  }

  private static long pack(int from, int to) {
    return (long) from << 32 | to;
  }
}
