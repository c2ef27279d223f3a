package io.cairn.internal.rdf.input;

import io.cairn.internal.rdf.term.TermCodec;

/** The bounds that keep any input from exhausting the heap or the stack. */
public final class InputLimits {
  /**
   * The most bytes in a line of N-Triples or N-Quads, and the most characters from one statement to
   * the next in the other streamed syntaxes. The largest literal fits with every character escaped.
   */
  static final int STATEMENT_LENGTH = 40 << 20;

  /** The most brackets, elements or triple terms that may be open at once. */
  public static final int NESTING = 256;

  static final String TERM_TOO_LARGE =
      "a term exceeds the limit of " + (TermCodec.MAX_BYTES >> 20) + " MiB";
  static final String LINE_TOO_LONG =
      "the line exceeds the limit of " + (STATEMENT_LENGTH >> 20) + " MiB";
  static final String TOO_DEEP = "nesting exceeds the limit of " + NESTING + " levels";

  private InputLimits() {}
}
