package io.cairn.internal.search.rank;

import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Segment;
import java.io.IOException;

/**
 * Bounds what one term adds to the scores of a segment's records, a window at a time. It reads
 * neither positions nor records.
 */
final class TermBound {
  /**
   * The most that the term adds to any score in the window, and the greatest bonus that it allows
   * there.
   */
  double greatest;

  Bonus allows = Bonus.NONE;

  private final Segment segment;
  private final WeightedQuery.Term term;
  private final Bm25F formula;
  private final double share;
  private final PostingWindows[] forms;
  private final double[] factors;
  private final boolean graphSupplies;

  private int window;

  /** The most that links and classes add to a frequency in the window. */
  private double ofGraph;

  private int link;

  /**
   * Takes the forms that the segment has, and what each counts for.
   *
   * @param graphSupplies whether those who have the term only by a link or a class are wanted too
   */
  TermBound(
      Segment segment,
      WeightedQuery query,
      int index,
      PostingWindows[] forms,
      double[] factors,
      boolean graphSupplies) {
    this.segment = segment;
    this.term = query.terms[index];
    this.formula = query.formula;
    this.share = query.shares[index];
    this.forms = forms;
    this.factors = factors;
    this.graphSupplies = graphSupplies;
  }

  /** Moves to a window, and works out its bound. That decodes nothing. */
  void enter(int next) {
    window = next;
    link = 0;
    boolean named = false;
    double frequency = 0;
    for (int i = 0; i < forms.length; i++) {
      PostingWindow postings = forms[i].peek(window);
      frequency = Math.max(frequency, factors[i] * postings.greatestFrequency(formula));
      named |= postings.mayBeInNames();
    }
    boolean inGraph = term.isInGraph() && nextInGraph(0) < PostingWindow.SIZE;
    ofGraph = inGraph ? Bm25F.inGraph(term.links().greatest, !term.classMembers().isEmpty()) : 0;
    greatest = share * Bm25F.saturate(frequency + ofGraph);
    allows =
        named || !term.source().isEssential()
            ? Bonus.NAMED
            : greatest > 0 ? Bonus.COMPLETE : Bonus.NONE;
  }

  /**
   * Adds the term to all in the window who have it. It may pass over those who are no candidates
   * yet, lack it in a name, and to whom it adds less than is needed.
   */
  void supply(double needed, double ofPairs, WindowScores scores) throws IOException {
    begin(ofPairs, scores);
    double least = needed > 0 ? Bm25F.frequencyFor(needed / share) - ofGraph : 0;
    for (int i = 0; i < forms.length; i++) {
      forms[i].decoded(window).supply(least / factors[i], factors[i], formula, scores);
    }
    if (ofGraph > 0 && graphSupplies) {
      for (int place = nextInGraph(0); place < PostingWindow.SIZE; place = nextInGraph(place + 1)) {
        noteGraph(place, scores);
      }
    } else {
      probeGraph(scores);
    }
    scores.fold();
  }

  /** Adds the term to those who are still candidates. */
  void probe(double ofPairs, WindowScores scores) throws IOException {
    begin(ofPairs, scores);
    for (int i = 0; i < forms.length; i++) {
      forms[i].decoded(window).probe(factors[i], formula, scores);
    }
    probeGraph(scores);
    scores.fold();
  }

  private void begin(double ofPairs, WindowScores scores) {
    scores.begin(share, ofPairs, term.source().isEssential(), forms.length == 1 && ofGraph == 0);
  }

  private void probeGraph(WindowScores scores) {
    if (ofGraph > 0) {
      scores.sort();
      for (int i = 0; i < scores.size(); i++) {
        noteGraph(scores.place(i), scores);
      }
    }
  }

  private void noteGraph(int place, WindowScores scores) {
    int number = Keys.number(segment.key(window * PostingWindow.SIZE + place));
    link = term.links().ceiling(link, number);
    double frequency =
        Bm25F.inGraph(term.links().weight(link, number), term.classMembers().contains(number));
    if (frequency > 0) {
      scores.noteGraph(place, frequency);
    }
  }

  private int nextInGraph(int from) {
    int start = window * PostingWindow.SIZE;
    if (from >= PostingWindow.SIZE || start + from >= segment.recordsEnd()) {
      return PostingWindow.SIZE;
    }
    int number = Keys.number(segment.key(start + from));
    int index = term.links().ceiling(link, number);
    long next = term.classMembers().nextValue(number);
    if (index < term.links().keys.length && (next < 0 || term.links().keys[index] < next)) {
      next = term.links().keys[index];
    }
    int doc = next < 0 ? segment.recordsEnd() : segment.ceiling(next);
    return doc >= segment.recordsEnd()
        ? PostingWindow.SIZE
        : Math.min(PostingWindow.SIZE, doc - start);
  }
}
