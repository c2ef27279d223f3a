package io.cairn.internal.rdf.value;

import io.cairn.internal.rdf.term.TermCodec;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Some values, hashed so that IN finds what comparing with each of them would. */
public final class ValueSet {
  /** A number of one kind, as it is when compared with one of another. */
  private record Promoted(Numeric.Kind from, Numeric.Kind to, Object value) {}

  private record Instant(XsdType family, BigDecimal seconds, boolean isLocalDate) {}

  private final Set<Object> keys = new HashSet<>();
  private final Set<Numeric.Kind> kinds = EnumSet.noneOf(Numeric.Kind.class);
  private final List<Value> triples = new ArrayList<>();
  private boolean hasUnknown;
  private boolean mayEqualUnknown;

  public void add(Value value) {
    hasUnknown |= value.space() == Value.Space.UNKNOWN;
    mayEqualUnknown |= value.space().mayEqualUnknown();
    if (value instanceof Numeric number) {
      kinds.add(number.kind());
      for (Numeric.Kind to : EnumSet.range(number.kind(), Numeric.Kind.DOUBLE)) {
        keys.add(promoted(number.kind(), to, number));
      }
    } else if (value.space() == Value.Space.TRIPLE) {
      triples.add(value);
    } else {
      keys.add(key(value));
    }
  }

  /** Returns the id of a boolean, or {@link Ids#UNBOUND} if none is equal but one may be. */
  public long contains(Value value) {
    boolean unsure =
        value.space() == Value.Space.UNKNOWN
            ? mayEqualUnknown
            : hasUnknown && value.space().mayEqualUnknown();
    boolean found = false;
    if (value instanceof Numeric number) {
      for (Numeric.Kind from : kinds) {
        found |= keys.contains(promoted(from, from.with(number.kind()), number));
      }
      found &= number.compareWithin(number) == Order.EQUAL;
    } else if (value.space() == Value.Space.TRIPLE) {
      for (Value triple : triples) {
        Order order = triple.compareWithin(value);
        found |= order == Order.EQUAL;
        unsure |= order == Order.UNKNOWN;
      }
    } else {
      Object key = key(value);
      found = keys.contains(key);
      unsure |=
          key instanceof Instant day
              && keys.contains(new Instant(day.family, day.seconds, !day.isLocalDate));
    }
    return found || !unsure ? InlineLiterals.ofBoolean(found) : Ids.UNBOUND;
  }

  private static Promoted promoted(Numeric.Kind from, Numeric.Kind to, Numeric number) {
    return to.isExact()
        ? new Promoted(from, Numeric.Kind.DECIMAL, number.exactValue().stripTrailingZeros())
        : new Promoted(from, to, number.as(to) + 0.0);
  }

  private static Object key(Value value) {
    if (value instanceof Moment moment) {
      return new Instant(
          moment.family(), moment.instant().stripTrailingZeros(), moment.isLocalDate());
    }
    return value instanceof Verbatim string && string.space() == Value.Space.STRING
        ? TermCodec.text(string.term())
        : value;
  }
}
