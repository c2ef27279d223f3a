package io.cairn.internal.index.store;

import io.cairn.internal.index.format.Fields;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;

/**
 * Maps between a segment's documents and their keys, which ascend. Opening reads two keys in every
 * thousand. Where keys are consecutive, as after a load, that is all; other stretches are read on
 * first use.
 */
final class KeyColumn {
  private static final int BITS = 10;
  private static final int STRETCH = 1 << BITS;

  private final int size;
  private final long[] firsts;
  private final long[] lasts;

  /** The documents below this have consecutive keys from {@link #first} on. */
  private final int consecutiveEnd;

  private final long first;
  private final long last;
  private final AtomicReferenceArray<Stretch> stretches;

  KeyColumn(LeafReader reader) throws IOException {
    size = reader.maxDoc();
    firsts = new long[(size + STRETCH - 1) >>> BITS];
    lasts = new long[firsts.length];
    stretches = new AtomicReferenceArray<>(firsts.length);
    NumericDocValues keys = DocValues.getNumeric(reader, Fields.KEY);
    for (int i = 0; i < firsts.length; i++) {
      firsts[i] = read(keys, i << BITS, reader);
      lasts[i] = read(keys, (i << BITS) + length(i) - 1, reader);
    }
    first = firsts[0];
    last = lasts[lasts.length - 1];
    int end = 0;
    for (int i = 0; i < firsts.length && lasts[i] - first == end + length(i) - 1L; i++) {
      end += length(i);
    }
    consecutiveEnd = end;
  }

  long key(int doc, LeafReader reader) {
    return doc < consecutiveEnd ? first + doc : lookUp(doc, reader);
  }

  private long lookUp(int doc, LeafReader reader) {
    int stretch = doc >>> BITS;
    int index = doc & (STRETCH - 1);
    return firsts[stretch] + (isConsecutive(stretch) ? index : keys(stretch, reader).get(index));
  }

  boolean spans(long key) {
    return key >= first && key <= last;
  }

  /** Returns the first document whose key is at least {@code key}, or the size of the segment. */
  int ceiling(long key, LeafReader reader) {
    return key - first < consecutiveEnd ? (int) Math.max(0, key - first) : search(key, reader);
  }

  private int search(long key, LeafReader reader) {
    int found = Arrays.binarySearch(lasts, key);
    int stretch = found >= 0 ? found : -found - 1;
    if (stretch == lasts.length) {
      return size;
    }
    int base = stretch << BITS;
    if (key <= firsts[stretch]) {
      return base;
    }
    if (isConsecutive(stretch)) {
      return base + (int) (key - firsts[stretch]);
    }
    return base + keys(stretch, reader).ceiling(key - firsts[stretch]);
  }

  /** The keys of a stretch, less its first: two bytes each where they lie close, as most do. */
  private static final class Stretch {
    private final char[] close;
    private final long[] far;

    Stretch(long[] distances) {
      boolean isClose = distances[distances.length - 1] <= Character.MAX_VALUE;
      far = isClose ? new long[0] : distances;
      close = new char[isClose ? distances.length : 0];
      for (int i = 0; i < close.length; i++) {
        close[i] = (char) distances[i];
      }
    }

    long get(int index) {
      return close.length > 0 ? close[index] : far[index];
    }

    int ceiling(long distance) {
      int found =
          close.length > 0
              ? Arrays.binarySearch(close, (char) distance)
              : Arrays.binarySearch(far, distance);
      return found >= 0 ? found : -found - 1;
    }
  }

  private int length(int stretch) {
    return Math.min(STRETCH, size - (stretch << BITS));
  }

  private boolean isConsecutive(int stretch) {
    return lasts[stretch] - firsts[stretch] == length(stretch) - 1;
  }

  private Stretch keys(int stretch, LeafReader reader) {
    Stretch known = stretches.get(stretch);
    if (known != null) {
      return known;
    }
    try {
      NumericDocValues keys = DocValues.getNumeric(reader, Fields.KEY);
      long[] distances = new long[length(stretch)];
      for (int i = 0; i < distances.length; i++) {
        distances[i] = read(keys, (stretch << BITS) + i, reader) - firsts[stretch];
      }
      known = new Stretch(distances);
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    stretches.set(stretch, known);
    return known;
  }

  private static long read(NumericDocValues keys, int doc, LeafReader reader) throws IOException {
    if (!keys.advanceExact(doc)) {
      throw new CorruptIndexException("document " + doc + " has no key", reader.toString());
    }
    return keys.longValue();
  }
}
