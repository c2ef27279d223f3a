package io.cairn.internal.rdf.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A duration: some months and some seconds, which have the same sign. */
record Span(BigInteger months, BigDecimal seconds) implements Value {
  private static final Pattern FORM =
      Pattern.compile(
          "(-)?P(?=.)(?:(\\d++)Y)?(?:(\\d++)M)?(?:(\\d++)D)?"
              + "(?:T(?=.)(?:(\\d++)H)?(?:(\\d++)M)?(?:(\\d++(?:\\.\\d*+)?|\\.\\d++)S)?)?");

  /** The months, counted from year 0, from whose starts XSD measures durations to compare them. */
  private static final int[] STARTS = {1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6};

  private static final BigInteger YEAR_MONTHS = BigInteger.valueOf(12);

  /** Returns null if the text is not a lexical form of the type. */
  static @Nullable Span parse(XsdType type, String text) {
    Matcher parts = FORM.matcher(text);
    if (text.length() > Moment.MAX_LENGTH
        || !parts.matches()
        || (type == XsdType.DAY_TIME_DURATION && (parts.start(2) >= 0 || parts.start(3) >= 0))
        || (type == XsdType.YEAR_MONTH_DURATION && (text.contains("D") || text.contains("T")))) {
      return null;
    }
    BigInteger months = part(parts, 2, 12).add(part(parts, 3, 1)).toBigInteger();
    BigDecimal seconds =
        part(parts, 4, 86_400)
            .add(part(parts, 5, 3600))
            .add(part(parts, 6, 60))
            .add(part(parts, 7, 1));
    return parts.group(1) == null
        ? new Span(months, seconds.stripTrailingZeros())
        : new Span(months.negate(), seconds.negate().stripTrailingZeros());
  }

  private static BigDecimal part(Matcher parts, int group, int unit) {
    String digits = parts.group(group);
    return digits == null
        ? BigDecimal.ZERO
        : new BigDecimal(digits).multiply(BigDecimal.valueOf(unit));
  }

  private BigDecimal endFrom(int start) {
    BigInteger end = months.add(BigInteger.valueOf(start));
    BigInteger month = end.mod(YEAR_MONTHS);
    return Moment.startOf(end.subtract(month).divide(YEAR_MONTHS), month.intValue() + 1, 1)
        .add(seconds);
  }

  @Override
  public Space space() {
    return Space.DURATION;
  }

  /** One duration is the shorter if it is so from every start. A month and 30 days just differ. */
  @Override
  public Order compareWithin(Value value) {
    Span other = (Span) value;
    if (months.equals(other.months)) {
      return Order.of(seconds.compareTo(other.seconds));
    }
    int sum = 0;
    for (int start : STARTS) {
      sum += endFrom(start).compareTo(other.endFrom(start));
    }
    return Math.abs(sum) == STARTS.length ? Order.of(sum) : Order.DIFFERENT;
  }

  @Override
  public int sortWithin(Value other) {
    return endFrom(STARTS[0]).compareTo(((Span) other).endFrom(STARTS[0]));
  }

  @Override
  public long abbreviation() {
    return Numeric.abbreviate(endFrom(STARTS[0]).doubleValue());
  }
}
