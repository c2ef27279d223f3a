package io.cairn.internal.facts.text;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.StorageErrors;
import java.io.IOException;
import org.apache.lucene.index.NumericDocValues;

/** How many words some individuals have in their text and in their names, over all documents. */
final class FieldLengths {
  private FieldLengths() {}

  /** Returns the length of a field for each of some individuals, which ascend. */
  static int[] of(ReadContext reading, String field, int[] members) {
    int[] lengths = new int[members.length];
    try {
      for (Segment segment : reading.view().segments()) {
        NumericDocValues norms = segment.reader().getNormValues(field);
        if (norms != null) {
          for (PostingsCursor walk = new PostingsCursor(reading, segment, norms, members);
              walk.next(); ) {
            lengths[walk.index()] += (int) norms.longValue();
          }
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return lengths;
  }
}
