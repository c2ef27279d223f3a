package io.cairn.internal.query.functions;

import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.eval.TreeEvaluator;

/** Scores the matches of {@code cairn:search}. The search layer, which lies above, supplies it. */
public interface Ranker {
  /** Returns the score of each of some members of a tree, which are given in ascending order. */
  double[] scores(TreeEvaluator evaluator, ConceptTree tree, int[] members);
}
