package io.cairn.internal.search.rank;

/** What the pages of one individual have of each form of a query, and of each pair. */
final class PageCounts {
  final double[] text;
  final double[] names;
  final double[] pairs;

  PageCounts(WeightedQuery query) {
    text = new double[query.formCount];
    names = new double[query.formCount];
    pairs = new double[query.pairs.length];
  }
}
