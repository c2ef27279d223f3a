package io.cairn.internal.search.rank;

/**
 * The formula of a score, which lies between 0 and 1. Up to 0.4 of it is relevance: BM25F over four
 * fields, with adjacent words of the query as further terms. The rest is a {@link Bonus}.
 *
 * <pre>
 * relevance = Σ share(t) · f / (f + k1)      the shares follow idf, and add up to 0.4
 * f         = text / norm(text) + names / norm(names) + links + 1.5 class
 * norm      = 1 - b + b · length / mean length
 * </pre>
 *
 * <p>docs/search.md says how the constants were chosen.
 */
public final class Bm25F {
  public static final double RELEVANCE = 0.4;

  private static final double LINK = 1;
  private static final double CLASS = 1.5;

  /** The weight of a pair of words, beside that of its commoner word. */
  static final double PAIR = 0.05;

  /** What a pair counts for that is only within a few words, in any order. */
  static final double NEARBY = 0.3;

  private static final double K1 = 1.8;
  private static final double B_TEXT = 0.75;
  private static final double B_NAMES = 0.9;

  private final double perTextWord;
  private final double perNameWord;

  public Bm25F(Corpus.Totals totals) {
    perTextWord = B_TEXT * Math.max(1, totals.withText()) / Math.max(1, totals.textWords());
    perNameWord = B_NAMES * Math.max(1, totals.individuals()) / Math.max(1, totals.nameWords());
  }

  /** Returns the frequency that so many occurrences make in text of a length. */
  public double inText(double count, long length) {
    return count / (1 - B_TEXT + perTextWord * (double) length);
  }

  double inNames(double count, long length) {
    return count / (1 - B_NAMES + perNameWord * (double) length);
  }

  static double inGraph(double links, boolean inClass) {
    return LINK * links + (inClass ? CLASS : 0);
  }

  public static double saturate(double frequency) {
    return frequency / (frequency + K1);
  }

  /** Returns the frequency that saturates to a level; infinity if none does. */
  static double frequencyFor(double level) {
    return level >= 1 ? Double.POSITIVE_INFINITY : K1 * level / (1 - level);
  }
}
