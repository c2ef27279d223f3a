package io.cairn.internal.index.segment;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import org.apache.lucene.index.BaseTermsEnum;
import org.apache.lucene.index.ImpactsEnum;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.SlowImpactsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Goes through the terms of an {@link InvertedField}, and opens their postings. */
final class InvertedTerms extends BaseTermsEnum {
  /** The rank of a term that was found by its hash. */
  private static final int UNRANKED = -2;

  private final InvertedField field;
  private final BytesRef term = new BytesRef();
  private int id;
  private int rank = -1;

  InvertedTerms(InvertedField field) {
    this.field = field;
  }

  @Override
  public @Nullable BytesRef next() {
    return moveTo((int) ord() + 1) ? term : null;
  }

  private boolean moveTo(int wanted) {
    int[] sorted = field.sortedIds();
    rank = Math.min(wanted, sorted.length);
    if (rank < sorted.length) {
      id = sorted[rank];
      field.table.get(id, term);
    }
    return rank < sorted.length;
  }

  @Override
  public boolean seekExact(BytesRef text) {
    int found = field.table.find(text);
    if (found >= 0) {
      id = found;
      rank = UNRANKED;
      field.table.get(id, term);
    }
    return found >= 0;
  }

  @Override
  public SeekStatus seekCeil(BytesRef text) {
    int ceiling = ceiling(text);
    if (seekExact(text)) {
      rank = ceiling;
      return SeekStatus.FOUND;
    }
    return moveTo(ceiling) ? SeekStatus.NOT_FOUND : SeekStatus.END;
  }

  private int ceiling(BytesRef text) {
    int[] sorted = field.sortedIds();
    BytesRef other = new BytesRef();
    int low = 0;
    for (int high = sorted.length; low < high; ) {
      int middle = (low + high) >>> 1;
      field.table.get(sorted[middle], other);
      if (other.compareTo(text) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public void seekExact(long ord) {
    moveTo((int) ord);
  }

  @Override
  public long ord() {
    return rank == UNRANKED ? ceiling(term) : rank;
  }

  @Override
  public BytesRef term() {
    return term;
  }

  @Override
  public int docFreq() {
    int count = 1;
    for (int token = field.start(id) + 1, end = field.start(id + 1); token < end; token++) {
      count += field.docs[token] == field.docs[token - 1] ? 0 : 1;
    }
    return count;
  }

  @Override
  public long totalTermFreq() {
    return field.hasFreqs() ? field.start(id + 1) - field.start(id) : docFreq();
  }

  @Override
  public PostingsEnum postings(@Nullable PostingsEnum reuse, int flags) {
    Postings postings =
        reuse instanceof Postings old && old.field == field ? old : new Postings(field);
    postings.doc = -1;
    postings.following = field.start(id);
    postings.end = field.start(id + 1);
    return postings;
  }

  @Override
  public ImpactsEnum impacts(int flags) {
    return new SlowImpactsEnum(postings(null, flags));
  }

  private static final class Postings extends PostingsEnum {
    final InvertedField field;
    int doc;

    /** The first token of the next document, and the first of the next term. */
    int following;

    int end;
    private int token;
    private int freq;

    Postings(InvertedField field) {
      this.field = field;
    }

    @Override
    public int nextDoc() {
      if (following == end) {
        doc = NO_MORE_DOCS;
        return doc;
      }
      int[] docs = field.docs;
      token = following;
      doc = docs[following];
      do {
        following++;
      } while (following < end && docs[following] == doc);
      freq = following - token;
      return doc;
    }

    @Override
    public int advance(int target) {
      while (following < end && field.docs[following] < target) {
        following++;
      }
      return nextDoc();
    }

    @Override
    public int docID() {
      return doc;
    }

    @Override
    public int freq() {
      return field.hasFreqs() ? freq : 1;
    }

    @Override
    public int nextPosition() {
      return field.hasPositions() ? field.positions[token++] : -1;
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
    public long cost() {
      return (long) end - following;
    }
  }
}
