package io.cairn.internal.search;

import io.cairn.internal.facts.Reading;
import io.cairn.internal.store.Failures;
import io.cairn.internal.store.Segment;
import java.io.IOException;
import org.apache.lucene.index.NumericDocValues;

/** How many words some individuals have in their text and in their names, over all documents. */
final class Lengths {
  private Lengths() {}

  /** Returns the length of a field for each of some individuals, which ascend. */
  static int[] of(Reading reading, String field, int[] members) {
    int[] lengths = new int[members.length];
    try {
      for (Segment segment : reading.view().segments()) {
        NumericDocValues norms = segment.reader().getNormValues(field);
        if (norms != null) {
          for (Walk walk = new Walk(reading, segment, norms, members); walk.next(); ) {
            lengths[walk.index()] += (int) norms.longValue();
          }
        }
      }
    } catch (IOException e) {
      throw Failures.of(e);
    }
    return lengths;
  }
}
