package io.cairn.internal.query.functions;

import io.cairn.internal.facts.ScoredSet;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.query.eval.TreeEvaluator;

/** Scores the matches of the functions on text. The search layer, which lies above, supplies it. */
public interface Ranker {
  Scorer scorer(TreeEvaluator evaluator, TextConcept text);

  /** The scores of one query. */
  interface Scorer {
    /** Returns the score of each of some matches, which are given in ascending order. */
    double[] scores(int[] members);

    /** Returns so many of the best matches, and all that tie with the last of them, in no order. */
    ScoredSet best(int count);

    /** Returns the score of an individual whose only text would be one literal. */
    double score(Literal value);
  }
}
