package io.cairn.internal.index.store;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.lucene.document.BinaryPoint;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.roaringbitmap.RoaringBitmap;

/** The paper's basic retrieval: from a field and a term to documents, and so to individuals. */
public final class Postings {
  private final IndexView view;

  public Postings(IndexView view) {
    this.view = view;
  }

  /** Returns how many documents have a term, counting those that are replaced but not yet gone. */
  public long estimate(String field, BytesRef term) {
    try {
      long count = 0;
      for (Segment segment : view.segments()) {
        count += segment.reader().docFreq(new Term(field, term));
      }
      return count;
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Returns the individuals that have a term. */
  public RoaringBitmap individuals(String field, BytesRef term) {
    SetBuilder found = new SetBuilder(view);
    try {
      for (Segment segment : view.segments()) {
        PostingsEnum docs = segment.reader().postings(new Term(field, term), PostingsEnum.NONE);
        if (docs != null) {
          collect(segment, docs, found);
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return found.build();
  }

  /** Adds the individuals among some documents of a segment to a set. */
  public static void collect(Segment segment, DocIdSetIterator docs, SetBuilder found)
      throws IOException {
    for (int doc = docs.nextDoc(); doc < segment.individualsEnd(); doc = docs.nextDoc()) {
      if (segment.isLive(doc)) {
        found.add(Keys.number(segment.key(doc)));
      }
    }
  }

  /** Visits the documents with a term whose keys are in [from, to). */
  public void forEach(
      String field, BytesRef term, long from, long to, Consumer<DocumentAddress> visitor) {
    try {
      for (Segment segment : view.segments()) {
        PostingsEnum docs = segment.reader().postings(new Term(field, term), PostingsEnum.NONE);
        if (docs != null) {
          int end = segment.ceiling(to);
          for (int doc = docs.advance(segment.ceiling(from)); doc < end; doc = docs.nextDoc()) {
            if (segment.isLive(doc)) {
              visitor.accept(new DocumentAddress(segment, doc));
            }
          }
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Visits the terms that start with {@code prefix}, once for each segment that has them. */
  public void forEachTerm(String field, BytesRef prefix, Consumer<BytesRef> visitor) {
    try {
      for (Segment segment : view.segments()) {
        TermsEnum terms = Terms.getTerms(segment.reader(), field).iterator();
        BytesRef term = terms.seekCeil(prefix) == TermsEnum.SeekStatus.END ? null : terms.term();
        for (; term != null && StringHelper.startsWith(term, prefix); term = terms.next()) {
          visitor.accept(term);
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  /** Returns about how many literals have a point between two encoded ones. */
  public long estimateRange(byte[] low, byte[] high) {
    long estimate = 0;
    try {
      Weight range = range(low, high);
      for (Segment segment : view.segments()) {
        ScorerSupplier docs = range.scorerSupplier(segment.reader().getContext());
        estimate += docs == null ? 0 : docs.cost();
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return estimate;
  }

  /** Returns the individuals with a point between two encoded ones, both included. */
  public RoaringBitmap inRange(byte[] low, byte[] high) {
    SetBuilder found = new SetBuilder(view);
    try {
      Weight range = range(low, high);
      for (Segment segment : view.segments()) {
        ScorerSupplier docs = range.scorerSupplier(segment.reader().getContext());
        if (docs != null) {
          collect(segment, docs.get(Long.MAX_VALUE).iterator(), found);
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return found.build();
  }

  private Weight range(byte[] low, byte[] high) throws IOException {
    return BinaryPoint.newRangeQuery(Fields.RANGE, low, high)
        .createWeight(new IndexSearcher(view.reader()), ScoreMode.COMPLETE_NO_SCORES, 1);
  }
}
