package io.cairn.internal.search.rank;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Norms;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.Impact;
import org.apache.lucene.index.Impacts;
import org.apache.lucene.index.ImpactsEnum;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Reads the greatest counts and least lengths of one term in a field, for ranges of documents that
 * ascend. Lucene keeps them for each full block of postings; those of the rest are read one by one.
 */
final class BlockMaxima {
  private final boolean ofText;
  private final Lengths lengths;
  private final @Nullable ImpactsEnum docs;

  /**
   * The last document of the last full block that was read, or the next document beyond the full
   * blocks.
   */
  private int blockEnd = -1;

  private int next = -1;
  private List<Impact> block = List.of();

  BlockMaxima(Segment segment, String field, BytesRef term) throws IOException {
    TermsEnum terms = Terms.getTerms(segment.reader(), field).iterator();
    this.ofText = field.equals(Fields.TEXT);
    this.lengths = new Lengths(segment);
    this.docs = terms.seekExact(term) ? terms.impacts(PostingsEnum.FREQS) : null;
  }

  /** Tells whether it is known that no document is left before one. */
  boolean isEmptyBefore(int doc) {
    return next >= doc;
  }

  Maxima between(int from, int to) throws IOException {
    var maxima = new Maxima();
    if (docs == null) {
      return maxima;
    }
    for (int at = from; next < 0 && at < to; at = blockEnd + 1) {
      if (at > blockEnd) {
        docs.advanceShallow(at);
        Impacts impacts = docs.getImpacts();
        if (impacts.getDocIdUpTo(0) == NO_MORE_DOCS) {
          next = docs.advance(at);
          break;
        }
        blockEnd = impacts.getDocIdUpTo(0);
        block = impacts.getImpacts(0);
      }
      block.forEach(
          impact ->
              maxima.add(
                  impact.freq,
                  ofText ? Norms.textLength(impact.norm) : Norms.nameLength(impact.norm)));
    }
    for (; next >= 0 && next < to; next = docs.nextDoc()) {
      maxima.add(docs.freq(), ofText ? lengths.text(next) : lengths.names(next));
    }
    return maxima;
  }
}
