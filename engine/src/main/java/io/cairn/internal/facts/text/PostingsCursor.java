package io.cairn.internal.facts.text;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.search.DocIdSetIterator;
import org.jspecify.annotations.Nullable;

/**
 * Steps through the live documents of individuals that a posting list has. Given candidates, the
 * two sides skip each other, so the cost follows the shorter one.
 */
public final class PostingsCursor {
  private final ReadContext reading;
  private final Segment segment;
  private final DocIdSetIterator docs;
  private final int @Nullable [] candidates;
  private int index;
  private int individual;

  /** Starts before the first document. The candidates ascend; null stands for everyone. */
  public PostingsCursor(
      ReadContext reading, Segment segment, DocIdSetIterator docs, int @Nullable [] candidates) {
    this.reading = reading;
    this.segment = segment;
    this.docs = docs;
    this.candidates = candidates;
  }

  public boolean next() throws IOException {
    for (int doc = docs.nextDoc(); doc < segment.individualsEnd(); ) {
      reading.tick();
      individual = Keys.number(segment.key(doc));
      int[] wanted = candidates;
      if (wanted != null && doc >= segment.recordsEnd()) {
        index = Arrays.binarySearch(wanted, individual); // pages are few, and in no useful order
      } else if (wanted != null) {
        index = gallop(wanted, index, individual);
        if (index == wanted.length || wanted[index] != individual) {
          doc =
              docs.advance(
                  index == wanted.length ? segment.recordsEnd() : segment.ceiling(wanted[index]));
          continue;
        }
      }
      if (index >= 0 && segment.isLive(doc)) {
        return true;
      }
      doc = docs.nextDoc();
    }
    return false;
  }

  public int individual() {
    return individual;
  }

  private static int gallop(int[] sorted, int from, int wanted) {
    if (from == sorted.length || sorted[from] >= wanted) {
      return from;
    }
    if (from + 1 == sorted.length || sorted[from + 1] >= wanted) {
      return from + 1;
    }
    int low = from;
    int step = 1;
    while (low + step < sorted.length && sorted[low + step] < wanted) {
      low += step;
      step <<= 1;
    }
    int at = Arrays.binarySearch(sorted, low, Math.min(sorted.length, low + step), wanted);
    return at < 0 ? -at - 1 : at;
  }
}
