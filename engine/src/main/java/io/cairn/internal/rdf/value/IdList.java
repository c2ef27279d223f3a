package io.cairn.internal.rdf.value;

import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/** A growing list of {@link Ids}. */
public final class IdList {
  private static final long[] NONE = {};

  private long[] ids;
  private int size;

  public IdList() {
    ids = NONE;
  }

  public IdList(int capacity) {
    ids = new long[capacity];
  }

  public int size() {
    return size;
  }

  public long get(int index) {
    return ids[index];
  }

  public void add(long id) {
    if (size == ids.length) {
      grow(size + 1);
    }
    ids[size++] = id;
  }

  private void grow(int capacity) {
    ids = Arrays.copyOf(ids, Math.max(capacity, ArrayUtil.oversize(size + size, Long.BYTES)));
  }

  /** Appends the numbers in [from, to). */
  public void addAll(int[] numbers, int from, int to) {
    if (size + to - from > ids.length) {
      grow(size + to - from);
    }
    for (int i = from; i < to; i++) {
      ids[size++] = numbers[i];
    }
  }

  /** Drops the ids from {@code newSize} on. */
  public void truncate(int newSize) {
    size = newSize;
  }

  /** Returns the array that starts with the ids. Not a copy. */
  public long[] array() {
    return ids;
  }
}
