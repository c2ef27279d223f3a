package io.cairn.internal.index.segment;

import com.google.common.base.Suppliers;
import java.util.function.Supplier;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;

/**
 * A field's tokens, grouped by term and then in the order of their documents. Threads may share it.
 */
final class InvertedField extends Terms {
  final TermTable table;

  /** For each token, its document and, if the field has them, its position. */
  final int[] docs;

  final int[] positions;
  private final Tokens tokens;

  /** By term id: where its tokens end. */
  private final int[] ends;

  /** Finding one term needs no order, and in most heap segments nothing else is ever asked. */
  private final Supplier<int[]> sortedIds;

  /**
   * Inverts by a counting sort. {@code arrivals} tells which document is first, second, and so on.
   */
  InvertedField(Tokens tokens, int[] arrivals) {
    this.tokens = tokens;
    table = tokens.table;
    sortedIds = Suppliers.memoize(table::sorted);
    ends = startsOf(tokens);
    docs = new int[tokens.size];
    positions = new int[tokens.hasPositions() ? tokens.size : 0];
    for (int doc = 0; doc < arrivals.length; doc++) {
      distribute(doc, tokens.start(arrivals[doc]), tokens.start(arrivals[doc] + 1));
    }
  }

  private static int[] startsOf(Tokens tokens) {
    int[] starts = new int[tokens.table.size()];
    for (int token = 0; token < tokens.size; token++) {
      starts[tokens.terms[token]]++;
    }
    for (int id = 0, start = 0; id < starts.length; id++) {
      int count = starts[id];
      starts[id] = start;
      start += count;
    }
    return starts;
  }

  private void distribute(int doc, int from, int to) {
    for (int token = from; token < to; token++) {
      int at = ends[tokens.terms[token]]++;
      docs[at] = doc;
      if (positions.length > 0) {
        positions[at] = tokens.positions[token];
      }
    }
  }

  int[] sortedIds() {
    return sortedIds.get();
  }

  /** Returns the first token of a term, which is where those of the id before end. */
  int start(int id) {
    return id == 0 ? 0 : ends[id - 1];
  }

  @Override
  public TermsEnum iterator() {
    return new InvertedTerms(this);
  }

  @Override
  public long size() {
    return table.size();
  }

  @Override
  public boolean hasFreqs() {
    return tokens.hasNorms();
  }

  @Override
  public boolean hasPositions() {
    return tokens.hasPositions();
  }

  @Override
  public boolean hasOffsets() {
    return false;
  }

  @Override
  public boolean hasPayloads() {
    return false;
  }

  @Override
  public long getSumTotalTermFreq() {
    throw new UnsupportedOperationException();
  }

  @Override
  public long getSumDocFreq() {
    throw new UnsupportedOperationException();
  }

  @Override
  public int getDocCount() {
    throw new UnsupportedOperationException();
  }
}
