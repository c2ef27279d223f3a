package io.cairn.internal.search.rank;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import com.google.common.primitives.Doubles;
import io.cairn.internal.facts.text.TermSeeker;
import io.cairn.internal.facts.text.WordCursor;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.search.rank.WeightedQuery.Term;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One term of a query in one segment, in all four fields. Documents are read in ascending order.
 */
final class TermCursor {
  private final TermSeeker seeker;
  private final Segment segment;
  private final Term term;
  private final int index;

  /** For each form of the term its cursor, or null if the segment lacks it. */
  private final @Nullable FormCursor[] forms;

  private final double[] factors;
  private final boolean inGraph;
  private int link;

  private @Nullable WordCursor withPositions;
  private int[] positions = {};
  private int positionsOf = -1;

  TermCursor(
      TermSeeker seeker,
      Segment segment,
      WeightedQuery query,
      int index,
      @Nullable FormCursor[] forms) {
    this.seeker = seeker;
    this.segment = segment;
    this.term = query.terms[index];
    this.index = index;
    this.forms = forms;
    this.factors = new double[forms.length];
    Arrays.setAll(factors, i -> term.forms().get(i).spelling().factor());
    this.inGraph = term.isInGraph();
  }

  /** Returns what bounds the term, without moving this cursor. */
  TermBound bound(WeightedQuery query, boolean withGraph) throws IOException {
    List<PostingWindows> present = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    for (int i = 0; i < forms.length; i++) {
      FormCursor form = forms[i];
      if (form != null) {
        present.add(form.windows());
        weights.add(factors[i] * form.weight());
      }
    }
    return new TermBound(
        segment,
        query,
        index,
        present.toArray(PostingWindows[]::new),
        Doubles.toArray(weights),
        withGraph);
  }

  /** Returns the first document from {@code target} on that has the term itself. */
  int nextOwn(int target) throws IOException {

    int next = NO_MORE_DOCS;
    for (FormCursor form : forms) {
      next = form == null ? next : Math.min(next, form.advance(target));
    }
    return next;
  }

  /** Notes what a record has of the term, with what its pages have if they are given. */
  void read(int doc, int number, @Nullable PageCounts pages, Evidence evidence) throws IOException {
    evidence.text[index] = 0;
    evidence.names[index] = 0;
    for (int i = 0; i < forms.length; i++) {
      FormCursor form = forms[i];
      double text = pages == null ? 0 : pages.text[term.firstForm() + i];
      double names = pages == null ? 0 : pages.names[term.firstForm() + i];
      if (form != null && form.find(doc)) {
        text += form.text;
        names += form.names;
      }
      evidence.offer(index, i, factors[i] * text, factors[i] * names);
    }
    if (inGraph) {
      link = term.links().ceiling(link, number);
      evidence.links[index] = term.links().weight(link, number);
      evidence.inClass[index] = term.classMembers().contains(number);
    }
  }

  /** Adds what a page of literals has of the term. */
  void readPage(int doc, PageCounts pages) throws IOException {
    for (int i = 0; i < forms.length; i++) {
      FormCursor form = forms[i];
      if (form != null && form.find(doc)) {
        pages.text[term.firstForm() + i] += form.text;
        pages.names[term.firstForm() + i] += form.names;
      }
    }
  }

  /**
   * Returns where the term stands in a document. Few get so far, so this has postings of its own.
   */
  int[] positions(int doc) throws IOException {
    if (withPositions == null) {
      withPositions = new WordCursor(seeker, segment, term.indexed());
    }
    if (withPositions.docID() < doc) {
      withPositions.advance(doc);
    }
    if (positionsOf != doc) {
      positions = withPositions.docID() == doc ? withPositions.positions() : new int[0];
      positionsOf = doc;
    }
    return positions;
  }
}
