package io.cairn.internal.search.rank;

import static java.util.Objects.requireNonNull;
import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.TermSeeker;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The postings of one term. */
final class WordFormCursor extends FormCursor {

  private final ReadContext reading;
  private final Segment segment;
  private final BytesRef term;
  private final TermSeeker seeker;
  private final ValueWeights weights;
  private final boolean weighs;

  /** They are opened at the first read, which a scan may never make. */
  private @Nullable PostingsEnum docs;

  private @Nullable PostingsEnum inNames;

  /** The norms of the text, which are there if positions have to be weighed. */
  private @Nullable NumericDocValues norms;

  private int current = -1;

  /** What scans have decoded, which is quicker to look into than the postings are. */
  private final PostingWindow @Nullable [] scanned;

  /** Takes a term that the segment's text has. */
  WordFormCursor(
      ReadContext reading,
      TermSeeker seeker,
      Segment segment,
      BytesRef term,
      ValueWeights weights) {
    this(reading, seeker, segment, term, weights, !weights.areUniform());
  }

  private WordFormCursor(
      ReadContext reading,
      TermSeeker seeker,
      Segment segment,
      BytesRef term,
      ValueWeights weights,
      boolean weighs) {
    this.reading = reading;
    this.seeker = seeker;
    this.segment = segment;
    this.term = term;
    this.weights = weights;
    this.weighs = weighs;
    this.scanned = weighs ? null : PostingWindows.kept(reading, segment, term);
  }

  private PostingsEnum docs() throws IOException {
    if (docs == null) {
      docs =
          requireNonNull(
              seeker.postings(
                  segment,
                  Fields.TEXT,
                  term,
                  weighs ? PostingsEnum.POSITIONS : PostingsEnum.FREQS));
      inNames = seeker.postings(segment, Fields.NAME, term, PostingsEnum.FREQS);
      norms = weighs ? segment.reader().getNormValues(Fields.TEXT) : null;
    }
    return docs;
  }

  @Override
  PostingWindows windows() {
    return new PostingWindows(
        segment,
        () -> new WordFormCursor(reading, seeker, segment, term, weights, false),
        scanned != null
            ? scanned
            : PostingWindows.keep(
                reading, segment, term, seeker.documents(segment, Fields.TEXT, term)));
  }

  @Override
  boolean find(int doc) throws IOException {
    long posting =
        scanned == null || doc >= segment.recordsEnd()
            ? PostingWindow.UNKNOWN
            : scanned[doc / PostingWindow.SIZE].find(doc % PostingWindow.SIZE);
    if (posting == PostingWindow.UNKNOWN) {
      return super.find(doc);
    }
    text = PostingWindow.count(posting);
    names = PostingWindow.countInNames(posting);
    return text + names > 0;
  }

  @Override
  double weight() {
    return weights.areUniform() ? 1 : weights.greatest();
  }

  @Override
  int advance(int target) throws IOException {
    if (current < target) {
      current = current + 1 == target ? docs().nextDoc() : docs().advance(target);
    }
    return current;
  }

  private int advanceInNames(int target) throws IOException {
    return inNames == null
        ? NO_MORE_DOCS
        : inNames.docID() < target ? inNames.advance(target) : inNames.docID();
  }

  @Override
  void read(int doc) throws IOException {
    if (norms == null) {
      names = inNames != null && advanceInNames(doc) == doc ? inNames.freq() : 0;
      text = docs().freq() - names;
    } else {
      text = 0;
      names = 0;
      weigh(docs(), segment.key(doc), norms, weights);
    }
  }
}
