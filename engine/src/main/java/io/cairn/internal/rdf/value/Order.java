package io.cairn.internal.rdf.value;

/** How one value stands to another. */
public enum Order {
  LESS,
  EQUAL,
  GREATER,

  /**
   * They are the same day, of which only one has a zone. Neither is less, and the W3C's tests of
   * SPARQL require that they are neither equal nor unequal.
   */
  TIED,

  /** One is NaN: they are unequal, and neither is less. */
  UNORDERED,

  /** They are unequal, and to ask which is less is an error. */
  DIFFERENT,

  /** One has a value that Cairn does not know, so any comparison is an error. */
  UNKNOWN;

  public static Order of(int comparison) {
    return comparison < 0 ? LESS : comparison > 0 ? GREATER : EQUAL;
  }

  /** Compares as IEEE 754 does. */
  public static Order of(double one, double other) {
    return one < other ? LESS : one > other ? GREATER : one == other ? EQUAL : UNORDERED;
  }
}
