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
  private boolean inGraph;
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
    inGraph = term.isInGraph() && nextInGraph(0) < PostingWindow.SIZE;
    greatest =
        share
            * Bm25F.saturate(
                inGraph
                    ? frequency + ofGraph(term.links().greatest, !term.classMembers().isEmpty())
                    : frequency);
    allows =
        named || !term.source().isEssential()
            ? Bonus.NAMED
            : greatest > 0 ? Bonus.COMPLETE : Bonus.NONE;
  }

  private static double ofGraph(double links, boolean inClass) {
    return Bm25F.LINK * links + (inClass ? Bm25F.CLASS : 0);
  }

  /**
   * Adds the term to all in the window who have it. It may pass over those who lack it in a name,
   * and to whom it adds less than is needed.
   */
  void supply(double needed, double ofPairs, WindowScores scores) throws IOException {
    for (int i = 0; i < forms.length; i++) {
      PostingWindow postings = forms[i].decoded(window);
      boolean skips = needed > 0 && !inGraph;
      postings.supply(
          skips ? postings.fewestFor(Bm25F.frequencyFor(needed / share) / factors[i], formula) : 0,
          factors[i],
          formula,
          scores);
    }
    if (inGraph && graphSupplies) {
      for (int place = nextInGraph(0); place < PostingWindow.SIZE; place = nextInGraph(place + 1)) {
        noteGraph(place, scores);
      }
    } else {
      probeGraph(scores);
    }
    scores.fold(share, ofPairs, term.source().isEssential());
  }

  /** Adds the term to those who are still candidates. */
  void probe(double ofPairs, WindowScores scores) throws IOException {
    for (int i = 0; i < forms.length; i++) {
      forms[i].decoded(window).probe(factors[i], formula, scores);
    }
    probeGraph(scores);
    scores.fold(share, ofPairs, term.source().isEssential());
  }

  private void probeGraph(WindowScores scores) {
    if (inGraph) {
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
        ofGraph(term.links().weight(link, number), term.classMembers().contains(number));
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
