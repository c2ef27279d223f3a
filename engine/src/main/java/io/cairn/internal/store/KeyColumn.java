package io.cairn.internal.store;

import io.cairn.internal.format.Fields;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.util.packed.PackedInts;
import org.apache.lucene.util.packed.PackedLongValues;

/**
 * Maps between a segment's documents and their keys, which ascend. Opening reads two keys in every
 * thousand. Where keys are consecutive, as after a load, that is all; other stretches are read and
 * packed on first use.
 */
final class KeyColumn {
  private static final int BITS = 10;
  private static final int STRETCH = 1 << BITS;

  private final int size;
  private final long[] firsts;
  private final long[] lasts;
  private final AtomicReferenceArray<PackedLongValues> stretches;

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
  }

  long key(int doc, LeafReader reader) {
    int stretch = doc >>> BITS;
    int index = doc & (STRETCH - 1);
    return isConsecutive(stretch) ? firsts[stretch] + index : keys(stretch, reader).get(index);
  }

  boolean spans(long key) {
    return key >= firsts[0] && key <= lasts[lasts.length - 1];
  }

  /** Returns the first document whose key is at least {@code key}, or the size of the segment. */
  int ceiling(long key, LeafReader reader) {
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
    PackedLongValues keys = keys(stretch, reader);
    int low = 0;
    int high = length(stretch) - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (keys.get(middle) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return base + low;
  }

  private int length(int stretch) {
    return Math.min(STRETCH, size - (stretch << BITS));
  }

  private boolean isConsecutive(int stretch) {
    return lasts[stretch] - firsts[stretch] == length(stretch) - 1;
  }

  private PackedLongValues keys(int stretch, LeafReader reader) {
    PackedLongValues known = stretches.get(stretch);
    if (known != null) {
      return known;
    }
    try {
      NumericDocValues keys = DocValues.getNumeric(reader, Fields.KEY);
      PackedLongValues.Builder packed =
          PackedLongValues.deltaPackedBuilder(STRETCH, PackedInts.FAST);
      for (int i = 0; i < length(stretch); i++) {
        packed.add(read(keys, (stretch << BITS) + i, reader));
      }
      known = packed.build();
    } catch (IOException e) {
      throw Failures.of(e);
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
