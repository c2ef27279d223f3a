package io.cairn.internal.index.format;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineDates;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.Moment;
import io.cairn.internal.rdf.value.Numeric;
import io.cairn.internal.rdf.value.Value;
import io.cairn.internal.rdf.value.XsdType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/**
 * Where a number or a date stands on its scale.
 *
 * <pre>
 * Point = relation:4 scale:1 value:8        big-endian; the value is a sortable double
 * </pre>
 *
 * <p>The value is approximate, but never decreases along the order of {@link Value}s. A date is the
 * day in UTC on which it starts, counted from 1970. A number is rounded to a double, and cut to the
 * range of finite floats, beyond which promotion may make any two equal. So a lookup widens its
 * range by {@link #slack}, and then compares the literals themselves.
 */
public record RangePoint(boolean isDate, double value) {
  public static final int BYTES = 13;

  private static final int DAY_SECONDS = 86_400;

  /** Returns the point of an encoded literal, or null if it is neither a number nor a date. */
  public static @Nullable RangePoint of(byte[] literal) {
    BytesRef term = new BytesRef(literal);
    XsdType type = XsdType.of(term);
    if (type == null || !(type.isNumber() || type.isDate())) {
      return null;
    }
    long inline = InlineLiterals.id(literal, 0, literal.length);
    if (inline != Ids.UNBOUND) {
      return ofInline(inline);
    }
    if (type.isDate()) {
      return Value.of(term) instanceof Moment date
          ? new RangePoint(
              true,
              date.instant()
                  .divide(BigDecimal.valueOf(DAY_SECONDS), 0, RoundingMode.FLOOR)
                  .doubleValue())
          : null;
    }
    String text = TermCodec.text(term).utf8ToString().trim();
    // NaN is in no range, so any point will do for it.
    double value = text.equals("NaN") ? Double.POSITIVE_INFINITY : Numeric.approximate(type, text);
    return Double.isNaN(value)
        ? null
        : new RangePoint(false, Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, value)));
  }

  /** Does the same for an inline id. */
  public static @Nullable RangePoint ofInline(long id) {
    if (InlineDates.isDate(id)) {
      return new RangePoint(
          true, (double) Math.floorDiv(InlineDates.instantMillis(id), 1000L * DAY_SECONDS));
    }
    return InlineNumbers.isNumber(id) ? new RangePoint(false, InlineNumbers.doubleValue(id)) : null;
  }

  /** Returns how far apart the points of two literals may be that compare as equal. */
  public double slack() {
    return !isDate && Double.isFinite(value)
        ? Math.max(Float.MIN_NORMAL, Math.abs(value) * 1e-6)
        : 0;
  }

  public byte[] encode(int relation) {
    byte[] point = new byte[BYTES];
    NumericUtils.intToSortableBytes(relation, point, 0);
    point[4] = (byte) (isDate ? 1 : 0);
    NumericUtils.longToSortableBytes(NumericUtils.doubleToSortableLong(value), point, 5);
    return point;
  }
}
