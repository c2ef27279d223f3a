package io.cairn.internal.index.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * The documents of a segment that have been replaced since the last checkpoint. It never changes,
 * and its successor shares all pages of bits but those that it adds to.
 */
final class Deletions {
  static final Deletions NONE = new Deletions(new long[0][], 0);

  private static final int PAGE_BITS = 12;

  private final long[] @Nullable [] pages;
  private final int count;

  private Deletions(long[] @Nullable [] pages, int count) {
    this.pages = pages;
    this.count = count;
  }

  boolean has(int doc) {
    int index = doc >>> PAGE_BITS;
    long[] page = index < pages.length ? pages[index] : null;
    return page != null && (page[word(doc)] & 1L << doc) != 0;
  }

  private static int word(int doc) {
    return (doc & ((1 << PAGE_BITS) - 1)) >>> 6;
  }

  int count() {
    return count;
  }

  /** Returns these and some others, of which there is at least one. */
  Deletions plus(RoaringBitmap docs) {
    long[] @Nullable [] more =
        Arrays.copyOf(pages, Math.max(pages.length, (docs.last() >>> PAGE_BITS) + 1));
    long[] page = {};
    int copied = -1;
    for (IntIterator each = docs.getIntIterator(); each.hasNext(); ) {
      int doc = each.next();
      if (doc >>> PAGE_BITS != copied) {
        copied = doc >>> PAGE_BITS;
        long[] old = more[copied];
        page = old == null ? new long[1 << (PAGE_BITS - 6)] : old.clone();
        more[copied] = page;
      }
      page[word(doc)] |= 1L << doc;
    }
    return new Deletions(more, count + docs.getCardinality());
  }

  RoaringBitmap all() {
    RoaringBitmap docs = new RoaringBitmap();
    for (int index = 0; index < pages.length; index++) {
      long[] page = pages[index];
      for (int word = 0; page != null && word < page.length; word++) {
        for (long bits = page[word]; bits != 0; bits &= bits - 1) {
          docs.add(index << PAGE_BITS | word << 6 | Long.numberOfTrailingZeros(bits));
        }
      }
    }
    return docs;
  }
}
