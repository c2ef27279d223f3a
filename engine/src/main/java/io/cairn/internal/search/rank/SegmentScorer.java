package io.cairn.internal.search.rank;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.search.rank.WeightedQuery.Form;
import io.cairn.internal.search.rank.WeightedQuery.Pair;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Gathers the {@link Evidence} of the records of one segment, in ascending order. */
final class SegmentScorer {
  final Segment segment;
  final TermCursor[] terms;
  final Evidence evidence;

  private final WeightedQuery query;
  private final ValueWeights weights;
  private final Lengths lengths;

  private int doc;

  /**
   * Opens the postings. If the individuals that will be read are given, a pattern counts only them.
   */
  SegmentScorer(
      ReadContext reading,
      Segment segment,
      WeightedQuery query,
      TermExpander lexicon,
      ValueWeights weights,
      int @Nullable [] members)
      throws IOException {
    this.segment = segment;
    this.query = query;
    this.weights = weights;
    this.evidence = new Evidence(query);
    this.lengths = new Lengths(segment);
    this.terms = new TermCursor[query.terms.length];

    for (int t = 0; t < terms.length; t++) {
      List<Form> forms = query.terms[t].forms();
      @Nullable FormCursor[] cursors = new FormCursor[forms.size()];
      for (int i = 0; i < cursors.length; i++) {
        BytesRef term = forms.get(i).term();
        if (term == null) {
          cursors[i] =
              new PatternCursor(
                  reading, segment, lexicon, forms.get(i).spelling().leaf(), weights, members);
        } else if (lexicon.seeker().documents(segment, Fields.TEXT, term) > 0) {
          cursors[i] = new WordFormCursor(reading, lexicon.seeker(), segment, term, weights);
        }
      }
      terms[t] = new TermCursor(lexicon.seeker(), segment, query, t, cursors);
    }
  }

  /**
   * Gathers what a record has of the terms, with what its pages have if they are given. Tells
   * whether it has any term.
   */
  boolean read(int record, int individual, @Nullable PageCounts pages) throws IOException {
    doc = record;
    boolean any = false;
    for (int t = 0; t < terms.length; t++) {
      terms[t].read(doc, individual, pages, evidence);
      any |= evidence.has(t);
      if (evidence.hasOwn(t)) {
        evidence.textLength = lengths.text(doc);
        evidence.nameLength = evidence.names[t] > 0 ? lengths.names(doc) : evidence.nameLength;
      }
    }
    return any;
  }

  /**
   * Adds the pairs of the record that has just been read. They take positions, and so most of the
   * time.
   */
  void readPairs(@Nullable PageCounts pages) throws IOException {
    for (int p = 0; p < query.pairs.length; p++) {
      Pair pair = query.pairs[p];
      boolean hasBoth = evidence.hasOwn(pair.first()) && evidence.hasOwn(pair.second());
      evidence.pairs[p] = hasBoth ? count(pair) + (pages == null ? 0 : pages.pairs[p]) : 0;
    }
  }

  private double count(Pair pair) throws IOException {
    long key = segment.key(doc);
    return pair.count(
        terms[pair.first()].positions(doc),
        terms[pair.second()].positions(doc),
        lengths.shift(doc),
        value -> weights.areUniform() ? 1 : weights.of(key, value));
  }

  /**
   * Adds up the pages of literals in this segment, by individual. No record may be read afterwards.
   */
  void readPages(ReadContext reading, Map<Integer, PageCounts> byIndividual) throws IOException {
    for (doc = nextOwn(segment.recordsEnd());
        doc < segment.individualsEnd();
        doc = nextOwn(doc + 1)) {
      reading.tick();
      if (segment.isLive(doc)) {
        PageCounts counts =
            byIndividual.computeIfAbsent(
                Keys.number(segment.key(doc)), unused -> new PageCounts(query));
        for (TermCursor term : terms) {
          term.readPage(doc, counts);
        }

        for (int p = 0; p < query.pairs.length; p++) {
          counts.pairs[p] += count(query.pairs[p]);
        }
      }
    }
  }

  /** Returns the first document from {@code target} on that has any term itself. */
  private int nextOwn(int target) throws IOException {
    int next = NO_MORE_DOCS;
    for (TermCursor term : terms) {
      next = Math.min(next, term.nextOwn(target));
    }
    return next;
  }
}
