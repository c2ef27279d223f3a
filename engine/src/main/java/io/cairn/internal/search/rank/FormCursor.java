package io.cairn.internal.search.rank;

import io.cairn.internal.index.format.Norms;
import java.io.IOException;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;

/** The documents of one segment that have one form of a term, read in ascending order. */
abstract class FormCursor {
  /** What {@link #read} has found: the weighted occurrences beside the names, and in them. */
  double text;

  double names;

  /** Returns the first document from {@code target} on that has the form. Targets never descend. */
  abstract int advance(int target) throws IOException;

  /** Counts the form in the document that {@link #advance} has just returned. */
  abstract void read(int doc) throws IOException;

  /** Counts the form in a document, if that has it. Documents never descend. */
  boolean find(int doc) throws IOException {
    boolean has = advance(doc) == doc;
    if (has) {
      read(doc);
    }
    return has;
  }

  /** Returns the same documents as a scan reads them, whatever this cursor has read. */
  abstract PostingWindows windows() throws IOException;

  /** Returns the most that an occurrence in those windows counts for. */
  abstract double weight();

  /** Adds the positions of the current document to the counts, each by the weight of its value. */
  final void weigh(PostingsEnum docs, long key, NumericDocValues norms, ValueWeights weights)
      throws IOException {
    int shift = norms.advanceExact(docs.docID()) ? Norms.shift(norms.longValue()) : 0;
    for (int left = docs.freq(); left > 0; left--) {
      int value = docs.nextPosition() >>> shift;
      if (weights.isName(key, value)) {
        names += weights.of(key, value);
      } else {
        text += weights.of(key, value);
      }
    }
  }
}
