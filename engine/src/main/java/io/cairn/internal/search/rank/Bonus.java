package io.cairn.internal.search.rank;

/**
 * How well a query as a whole names an individual. The greatest that applies is added to its
 * {@linkplain Bm25F relevance}. The steps are wide enough for a name to beat a text that only
 * repeats its words.
 */
enum Bonus {
  NONE(0, ""),
  COMPLETE(0.03, "it has every known word"),
  NAMED(0.28, "its names have every known word"),
  NAME_START(0.36, "the words are the start of a whole name"),
  NEAR_NAME(0.4, "the words are one letter away from a whole name"),
  SAME_LETTERS(0.5, "the words are a whole name, but for accents or symbols"),
  SAME_NAME(0.6, "the words are a whole name");

  private static final Bonus[] ALL = values();

  final double score;
  final String reason;

  Bonus(double score, String reason) {
    this.score = score;
    this.reason = reason;
  }

  /** Returns a number that stands for this in a {@link SparseVector}. */
  @SuppressWarnings("EnumOrdinal")
  double level() {
    return ordinal();
  }

  static Bonus of(double level) {
    return ALL[(int) level];
  }
}
