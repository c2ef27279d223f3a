package io.cairn.internal.search.rank;

/**
 * What one individual has of each term of a query, and of each pair. It is filled anew for each.
 */
final class Evidence {
  /** The weighted occurrences in the text beside the names, and in the names. */
  final double[] text;

  final double[] names;
  final double[] links;
  final boolean[] inClass;

  /** Which of its forms gave a term the most. */
  final int[] bestForm;

  final double[] pairs;

  /** Each is known only where a term occurs in its field. */
  long textLength;

  long nameLength;

  Evidence(WeightedQuery query) {
    int terms = query.terms.length;
    text = new double[terms];
    names = new double[terms];
    links = new double[terms];
    inClass = new boolean[terms];
    bestForm = new int[terms];
    pairs = new double[query.pairs.length];
  }

  boolean hasOwn(int term) {
    return text[term] > 0 || names[term] > 0;
  }

  boolean has(int term) {
    return hasOwn(term) || links[term] > 0 || inClass[term];
  }

  /**
   * Takes the counts of one form. Forms stand at the same positions, so only one counts: one in a
   * name, and else the commonest.
   */
  void offer(int term, int form, double inText, double inNames) {
    if ((inNames > 0) != (names[term] > 0)
        ? inNames > 0
        : inText + inNames > text[term] + names[term]) {
      text[term] = inText;
      names[term] = inNames;
      bestForm[term] = form;
    }
  }
}
