package io.cairn.internal.index.segment;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import org.apache.lucene.index.BaseTermsEnum;
import org.apache.lucene.index.ImpactsEnum;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A field's tokens, sorted by term and document, for the codec to read once from start to end. */
final class InvertedTerms extends BaseTermsEnum {
  private final TermTable table;
  private final int[] sortedIds;

  /** By term id: where its tokens end in {@link #docs} and {@link #positions}. */
  private final int[] ends;

  private final int[] docs;
  private final int[] positions;
  private final BytesRef term = new BytesRef();
  private final Postings postings = new Postings();
  private int rank = -1;

  /**
   * Inverts by a counting sort. {@code arrivals} tells which document is first, second, and so on.
   */
  InvertedTerms(Tokens tokens, int[] arrivals) {
    table = tokens.table;
    sortedIds = table.sorted();
    ends = startsOf(tokens, sortedIds);
    docs = new int[tokens.size];
    positions = new int[tokens.hasPositions() ? tokens.size : 0];
    for (int doc = 0; doc < arrivals.length; doc++) {
      distribute(tokens, doc, tokens.start(arrivals[doc]), tokens.start(arrivals[doc] + 1));
    }
  }

  private static int[] startsOf(Tokens tokens, int[] sortedIds) {
    int[] starts = new int[sortedIds.length];
    for (int token = 0; token < tokens.size; token++) {
      starts[tokens.terms[token]]++;
    }
    int start = 0;
    for (int id : sortedIds) {
      int count = starts[id];
      starts[id] = start;
      start += count;
    }
    return starts;
  }

  private void distribute(Tokens tokens, int doc, int from, int to) {
    for (int token = from; token < to; token++) {
      int at = ends[tokens.terms[token]]++;
      docs[at] = doc;
      if (positions.length > 0) {
        positions[at] = tokens.positions[token];
      }
    }
  }

  @Override
  public @Nullable BytesRef next() {
    if (++rank == sortedIds.length) {
      return null;
    }
    table.get(sortedIds[rank], term);
    return term;
  }

  @Override
  public BytesRef term() {
    return term;
  }

  @Override
  public PostingsEnum postings(@Nullable PostingsEnum reuse, int flags) {
    postings.doc = -1;
    postings.following = rank == 0 ? 0 : ends[sortedIds[rank - 1]];
    postings.end = ends[sortedIds[rank]];
    return postings;
  }

  @Override
  public SeekStatus seekCeil(BytesRef text) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void seekExact(long ord) {
    throw new UnsupportedOperationException();
  }

  @Override
  public long ord() {
    return rank;
  }

  @Override
  public int docFreq() {
    throw new UnsupportedOperationException();
  }

  @Override
  public long totalTermFreq() {
    throw new UnsupportedOperationException();
  }

  @Override
  public ImpactsEnum impacts(int flags) {
    throw new UnsupportedOperationException();
  }

  private final class Postings extends PostingsEnum {
    int doc;

    /** The first token of the next document, and the first of the next term. */
    int following;

    int end;
    private int token;
    private int freq;

    @Override
    public int nextDoc() {
      if (following == end) {
        doc = NO_MORE_DOCS;
        return doc;
      }
      token = following;
      doc = docs[following];
      do {
        following++;
      } while (following < end && docs[following] == doc);
      freq = following - token;
      return doc;
    }

    @Override
    public int docID() {
      return doc;
    }

    @Override
    public int freq() {
      return freq;
    }

    @Override
    public int nextPosition() {
      return positions[token++];
    }

    @Override
    public int startOffset() {
      return -1;
    }

    @Override
    public int endOffset() {
      return -1;
    }

    @Override
    public @Nullable BytesRef getPayload() {
      return null;
    }

    @Override
    public int advance(int target) {
      throw new UnsupportedOperationException();
    }

    @Override
    public long cost() {
      return (long) end - following;
    }
  }
}
