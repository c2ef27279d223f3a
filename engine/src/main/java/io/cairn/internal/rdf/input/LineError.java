package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Why a line of N-Triples or N-Quads cannot be read. */
enum LineError {
  SUBJECT(Nature.TOKEN, "expected an IRI or a blank node as the subject"),
  PREDICATE(Nature.TOKEN, "expected an IRI as the predicate"),
  OBJECT(Nature.TOKEN, "expected an IRI, a blank node or a literal as the object"),
  DATATYPE(Nature.TOKEN, "expected ^^ and the IRI of a datatype"),
  TRIPLE_END(Nature.TOKEN, "expected )>> to close the triple term"),
  DOT(Nature.TOKEN, "expected the dot that ends the statement"),
  LINE_END(Nature.TOKEN, "expected the line to end after the dot"),
  OPEN_IRI(Nature.TERM, "an IRI lacks its closing >"),
  IRI_CHARACTER(Nature.TERM, "an IRI holds a space or another forbidden character"),
  RELATIVE_IRI(Nature.TERM, "an IRI is relative"),
  OPEN_STRING(Nature.TERM, "a string lacks its closing quote"),
  ESCAPE(Nature.TERM, "an escape is not valid"),
  LABEL(Nature.TERM, "a blank node's label is not valid"),
  LANGUAGE(Nature.TERM, "a language tag is not valid"),
  ENCODING(Nature.TERM, InputErrors.notEncodedIn(UTF_8, InputErrors.NAME_ENCODING)),
  TOO_LARGE(Nature.LIMIT, InputLimits.TERM_TOO_LARGE),
  TOO_DEEP(Nature.LIMIT, InputLimits.TOO_DEEP);

  enum Nature {
    /** Something is out of place, though it may be right in Turtle. */
    TOKEN,
    /** A term is misspelt. */
    TERM,
    /** A limit is exceeded, which ends the read. */
    LIMIT
  }

  /** Unwinds the parser to the start of the line. */
  static final class Found extends Exception {
    private static final long serialVersionUID = 1L;

    final LineError error;
    final int position;

    private Found(LineError error, int position) {
      super(null, null, false, false);
      this.error = error;
      this.position = position;
    }
  }

  final Nature nature;
  final String reason;

  LineError(Nature nature, String reason) {
    this.nature = nature;
    this.reason = reason;
  }

  Found at(int position) {
    return new Found(this, position);
  }
}
