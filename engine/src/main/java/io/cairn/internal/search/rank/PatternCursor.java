package io.cairn.internal.search.rank;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.PostingsCursor;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.jspecify.annotations.Nullable;

/** All words that fit a pattern, counted in advance: they may be too many to read side by side. */
final class PatternCursor extends FormCursor {
  private final Segment segment;
  private final SparseVector inAll;
  private final SparseVector inNames;
  private int index;
  private int nameIndex;

  /** Counts for some individuals, which ascend, or with null for all. */
  PatternCursor(
      ReadContext reading,
      Segment segment,
      TermExpander lexicon,
      TextQuery.Leaf pattern,
      ValueWeights weights,
      int @Nullable [] members)
      throws IOException {
    this.segment = segment;
    SparseVector.Builder all = new SparseVector.Builder();
    SparseVector.Builder named = new SparseVector.Builder();
    boolean uniform = weights.areUniform();
    for (String field : uniform ? List.of(Fields.TEXT, Fields.NAME) : List.of(Fields.TEXT)) {
      SparseVector.Builder counts = field.equals(Fields.TEXT) ? all : named;
      PostingsEnum[] reused = new PostingsEnum[1];
      lexicon.visit(
          segment,
          field,
          pattern,
          term -> {
            PostingsEnum docs =
                term.postings(reused[0], uniform ? PostingsEnum.FREQS : PostingsEnum.POSITIONS);
            reused[0] = docs;
            NumericDocValues norms = uniform ? null : segment.reader().getNormValues(field);
            for (PostingsCursor each = new PostingsCursor(reading, segment, docs, members);
                each.next(); ) {
              if (norms == null) {
                counts.add(docs.docID(), docs.freq());
              } else {
                text = 0;
                names = 0;
                weigh(docs, segment.key(docs.docID()), norms, weights);
                all.add(docs.docID(), text + names);
                named.add(docs.docID(), names);
              }
            }
          });
    }
    inAll = all.sums(Float.MAX_VALUE);
    inNames = named.sums(Float.MAX_VALUE);
  }

  private PatternCursor(PatternCursor other) {
    segment = other.segment;
    inAll = other.inAll;
    inNames = other.inNames;
  }

  @Override
  PostingWindows windows() throws IOException {
    return PostingWindows.of(segment, new PatternCursor(this));
  }

  @Override
  double weight() {
    return 1;
  }

  @Override
  int advance(int target) {
    index = inAll.ceiling(index, target);
    return index == inAll.keys.length ? NO_MORE_DOCS : inAll.keys[index];
  }

  @Override
  void read(int doc) {
    nameIndex = inNames.ceiling(nameIndex, doc);
    names = inNames.weight(nameIndex, doc);
    text = inAll.weights[index] - names;
  }
}
