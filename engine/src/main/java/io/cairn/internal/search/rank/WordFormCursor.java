package io.cairn.internal.search.rank;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.TermState;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The postings of one term. */
final class WordFormCursor extends FormCursor {
  /** Where a field's dictionary has the term. */
  private record Entry(TermsEnum terms, TermState state) {
    TermsEnum seek(BytesRef term) throws IOException {
      terms.seekExact(term, state);
      return terms;
    }
  }

  private final ReadContext reading;
  private final Segment segment;
  private final BytesRef term;
  private final Entry ofText;
  private final @Nullable Entry ofNames;
  private final ValueWeights weights;
  private final boolean weighs;

  /** They are opened at the first read, which a scan may never make. */
  private @Nullable PostingsEnum docs;

  private @Nullable PostingsEnum inNames;

  /** The norms of the text, which are there if positions have to be weighed. */
  private @Nullable NumericDocValues norms;

  private int current = -1;

  /** Takes the enumerations of both fields, of which that of the text stands on the term. */
  WordFormCursor(
      ReadContext reading,
      Segment segment,
      BytesRef term,
      TermsEnum ofText,
      TermsEnum ofNames,
      ValueWeights weights)
      throws IOException {
    this(
        reading,
        segment,
        term,
        new Entry(ofText, ofText.termState()),
        ofNames.seekExact(term) ? new Entry(ofNames, ofNames.termState()) : null,
        weights,
        !weights.areUniform());
  }

  private WordFormCursor(
      ReadContext reading,
      Segment segment,
      BytesRef term,
      Entry ofText,
      @Nullable Entry ofNames,
      ValueWeights weights,
      boolean weighs) {
    this.reading = reading;
    this.segment = segment;
    this.term = term;
    this.ofText = ofText;
    this.ofNames = ofNames;
    this.weights = weights;
    this.weighs = weighs;
  }

  private PostingsEnum docs() throws IOException {
    if (docs == null) {
      docs = ofText.seek(term).postings(null, weighs ? PostingsEnum.POSITIONS : PostingsEnum.FREQS);
      inNames = ofNames == null ? null : ofNames.seek(term).postings(null, PostingsEnum.FREQS);
      norms = weighs ? segment.reader().getNormValues(Fields.TEXT) : null;
    }
    return docs;
  }

  @Override
  PostingWindows windows() throws IOException {
    return PostingWindows.of(
        reading,
        segment,
        term,
        ofText.seek(term).docFreq(),
        () -> new WordFormCursor(reading, segment, term, ofText, ofNames, weights, false));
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
