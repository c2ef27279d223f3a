package io.cairn.internal.rdf.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.rdf.term.TermCodec;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** What a term means to the operators of SPARQL. Every comparison in Cairn comes down to this. */
public sealed interface Value permits Numeric, Moment, Span, Verbatim {
  /** The kinds of values, in the order in which they sort. */
  enum Space {
    BLANK,
    IRI,
    STRING,
    TAGGED,
    NUMBER,
    BOOLEAN,
    RECURRING_DATE,
    DATE,
    TIME,
    DURATION,

    /** A literal that is ill-typed, or of a datatype that Cairn does not know. */
    UNKNOWN,
    TRIPLE;

    /** Tells whether a literal of unknown value might be equal to one of these. */
    boolean mayEqualUnknown() {
      return this != BLANK && this != IRI && this != TAGGED && this != TRIPLE;
    }
  }

  Space space();

  /** Compares with a value of the same space, as the operators do. */
  Order compareWithin(Value other);

  /** Does the same in a total order that agrees wherever the operators find one to be less. */
  int sortWithin(Value other);

  /** Returns an unsigned number that never decreases along that total order. */
  long abbreviation();

  static Order compare(Value one, Value other) {
    Space first = one.space();
    Space second = other.space();
    if (first == second) {
      return one.compareWithin(other);
    }
    return (first == Space.UNKNOWN && second.mayEqualUnknown())
            || (second == Space.UNKNOWN && first.mayEqualUnknown())
        ? Order.UNKNOWN
        : Order.DIFFERENT;
  }

  static Value of(Node term) {
    return of(new BytesRef(TermCodec.encode(term)));
  }

  /** Returns the value of an encoded term, which may keep its bytes. */
  static Value of(BytesRef term) {
    Space space =
        switch (term.bytes[term.offset]) {
          case TermCodec.BLANK -> Space.BLANK;
          case TermCodec.IRI -> Space.IRI;
          case TermCodec.TRIPLE -> Space.TRIPLE;
          case TermCodec.STRING -> Space.STRING;
          case TermCodec.TAGGED -> Space.TAGGED;
          default -> Space.UNKNOWN;
        };
    XsdType type = space == Space.UNKNOWN ? XsdType.of(term) : null;
    Value value = type == null ? null : parse(type, term);
    return value != null ? value : new Verbatim(space, term);
  }

  private static @Nullable Value parse(XsdType type, BytesRef term) {
    BytesRef bytes = TermCodec.text(term);
    // XSD ignores white space around these values.
    String text = new String(bytes.bytes, bytes.offset, bytes.length, UTF_8).trim();
    return switch (type) {
      case NORMALIZED_STRING, TOKEN, LANGUAGE -> new Verbatim(Space.STRING, term);
      case BOOLEAN -> Verbatim.parseBoolean(text);
      case DURATION, DAY_TIME_DURATION, YEAR_MONTH_DURATION -> Span.parse(type, text);
      default -> type.isNumber() ? Numeric.parse(type, text) : Moment.parse(type, text);
    };
  }
}
