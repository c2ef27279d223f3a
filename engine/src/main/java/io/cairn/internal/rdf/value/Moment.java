package io.cairn.internal.rdf.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time, or a part of one. It stands for the instant at which it starts, in UTC if it
 * has no zone. The year before 1 is 0, as in XSD 1.1.
 */
public final class Moment implements Value {
  /** What YEAR, MONTH and the like give. */
  public enum Field {
    YEAR,
    MONTH,
    DAY,
    HOURS,
    MINUTES,
    SECONDS;

    public boolean isIn(XsdType type) {
      return switch (type) {
        case DATE_TIME, DATE_TIME_STAMP -> true;
        case DATE -> compareTo(DAY) <= 0;
        case G_YEAR_MONTH -> compareTo(MONTH) <= 0;
        case G_YEAR -> this == YEAR;
        case TIME -> compareTo(HOURS) >= 0;
        case G_MONTH_DAY -> this == MONTH || this == DAY;
        case G_MONTH -> this == MONTH;
        case G_DAY -> this == DAY;
        default -> false;
      };
    }

    /** Returns this field of an {@linkplain InlineDates inline date}, or {@link Ids#UNBOUND}. */
    public long ofInline(long id) {
      if (!isIn(InlineDates.type(id))) {
        return Ids.UNBOUND;
      }
      return switch (this) {
        case YEAR -> InlineNumbers.ofInteger(InlineDates.day(id).getYear());
        case MONTH -> InlineNumbers.ofInteger(InlineDates.day(id).getMonthValue());
        case DAY -> InlineNumbers.ofInteger(InlineDates.day(id).getDayOfMonth());
        case HOURS -> InlineNumbers.ofInteger(InlineDates.millisOfDay(id) / 3_600_000);
        case MINUTES -> InlineNumbers.ofInteger(InlineDates.millisOfDay(id) / 60_000 % 60);
        case SECONDS -> {
          int millis = InlineDates.millisOfDay(id) % 60_000;
          yield millis % 1000 == 0
              ? InlineNumbers.of(XsdType.DECIMAL, millis / 1000, 0)
              : InlineNumbers.ofDecimal(millis, 3);
        }
      };
    }
  }

  /** A longer date or duration has no value, since reading its digits takes quadratic time. */
  static final int MAX_LENGTH = 10_000;

  static final BigDecimal DAY_SECONDS = BigDecimal.valueOf(86_400);

  /** The calendar repeats after so many years, and days. */
  private static final BigInteger CYCLE_YEARS = BigInteger.valueOf(400);

  private static final BigInteger CYCLE_DAYS = BigInteger.valueOf(146_097);
  private static final BigInteger LEAP_YEAR = BigInteger.valueOf(1972);

  private final XsdType type;
  private final String text;
  private int at;
  private boolean valid = true;
  private BigInteger year = LEAP_YEAR;
  private int month = 1;
  private int day = 1;
  private int hour;
  private int minute;
  private BigDecimal second = BigDecimal.ZERO;
  private String zone = "";
  private int offsetMinutes;
  private BigDecimal instant = BigDecimal.ZERO;

  private Moment(XsdType type, String text) {
    this.type = type;
    this.text = text;
  }

  /** Returns null if the text is not a lexical form of the type. */
  static @Nullable Moment parse(XsdType type, String text) {
    Moment moment = new Moment(type, text);
    return text.length() <= MAX_LENGTH && moment.read() ? moment : null;
  }

  private boolean read() {
    if (Field.YEAR.isIn(type)) {
      readYear();
    } else if (type != XsdType.TIME) {
      expect(type == XsdType.G_DAY ? "--" : "-");
    }
    month = Field.MONTH.isIn(type) ? twoDigitsAfter("-") : 1;
    day = Field.DAY.isIn(type) ? twoDigitsAfter("-") : 1;
    if (Field.HOURS.isIn(type)) {
      readTime();
    }
    offsetMinutes = readZone();
    if (!valid || at != text.length() || !isDay(year.mod(CYCLE_YEARS).intValue(), month, day)) {
      return false;
    }
    if (hour == 24) {
      hour = 0;
      int inCycle = year.mod(CYCLE_YEARS).intValue();
      LocalDate next = LocalDate.of(inCycle, month, day).plusDays(type == XsdType.TIME ? 0 : 1);
      year = year.add(BigInteger.valueOf((long) next.getYear() - inCycle));
      month = next.getMonthValue();
      day = next.getDayOfMonth();
    }
    BigDecimal time = BigDecimal.valueOf(60 * (60L * hour + minute - offsetMinutes)).add(second);
    instant = startOf(year, month, day).add(time);
    return true;
  }

  private void readYear() {
    int start = text.startsWith("-") ? 1 : 0;
    at = Numeric.afterDigits(text, start);
    valid = at - start == 4 || (at - start > 4 && text.charAt(start) != '0');
    year = valid ? new BigInteger(text.substring(0, at)) : year;
  }

  private void readTime() {
    hour = twoDigitsAfter(type == XsdType.TIME ? "" : "T");
    minute = twoDigitsAfter(":");
    int start = at + 1;
    valid &= twoDigitsAfter(":") < 60;
    if (text.startsWith(".", at)) {
      at = Numeric.afterDigits(text, at + 1);
      valid &= at > start + 3;
    }
    second = valid ? new BigDecimal(text.substring(start, at)) : second;
    valid &= hour < 24 ? minute < 60 : hour == 24 && minute == 0 && second.signum() == 0;
  }

  /** Returns the offset in minutes. */
  private int readZone() {
    zone = text.substring(at);
    if (zone.isEmpty() || zone.equals("Z")) {
      valid &= !zone.isEmpty() || type != XsdType.DATE_TIME_STAMP;
      at = text.length();
      return 0;
    }
    boolean behind = zone.startsWith("-");
    int hours = twoDigitsAfter(behind ? "-" : "+");
    int minutes = twoDigitsAfter(":");
    valid &= minutes < 60 && 60 * hours + minutes <= 14 * 60;
    return (behind ? -1 : 1) * (60 * hours + minutes);
  }

  private void expect(String mark) {
    valid &= text.startsWith(mark, at);
    at += valid ? mark.length() : 0;
  }

  private int twoDigitsAfter(String mark) {
    expect(mark);
    valid &= Numeric.afterDigits(text, at) == at + 2;
    if (!valid) {
      return 0;
    }
    at += 2;
    return Integer.parseInt(text, at - 2, at, 10);
  }

  static boolean isDay(int year, int month, int day) {
    return month >= 1
        && month <= 12
        && day >= 1
        && day <= Month.of(month).length(Year.isLeap(year));
  }

  /** Returns the seconds from 1970 to the start of a day. */
  static BigDecimal startOf(BigInteger year, int month, int day) {
    if (year.bitLength() < 29) {
      return BigDecimal.valueOf(86_400 * LocalDate.of(year.intValue(), month, day).toEpochDay());
    }
    BigInteger inCycle = year.mod(CYCLE_YEARS);
    BigInteger daysBefore = year.subtract(inCycle).divide(CYCLE_YEARS).multiply(CYCLE_DAYS);
    return new BigDecimal(daysBefore).multiply(DAY_SECONDS).add(startOf(inCycle, month, day));
  }

  public XsdType type() {
    return type;
  }

  /** Returns the zone as it is written, which may be not at all. */
  public String zone() {
    return zone;
  }

  /** Returns the zone as an encoded duration, or null if there is none. */
  public byte @Nullable [] offsetTerm() {
    int hours = Math.abs(offsetMinutes) / 60;
    int minutes = Math.abs(offsetMinutes) % 60;
    String length =
        offsetMinutes == 0
            ? "0S"
            : (hours > 0 ? hours + "H" : "") + (minutes > 0 ? minutes + "M" : "");
    return zone.isEmpty()
        ? null
        : XsdType.DAY_TIME_DURATION.term((offsetMinutes < 0 ? "-PT" : "PT") + length);
  }

  /** Returns the seconds from 1970. */
  public BigDecimal instant() {
    return instant;
  }

  /** Returns the encoded literal of a field, or null if this type lacks the field. */
  public byte @Nullable [] term(Field field) {
    if (!field.isIn(type)) {
      return null;
    }
    return switch (field) {
      case YEAR -> XsdType.INTEGER.term(year.toString());
      case MONTH -> XsdType.INTEGER.term(Integer.toString(month));
      case DAY -> XsdType.INTEGER.term(Integer.toString(day));
      case HOURS -> XsdType.INTEGER.term(Integer.toString(hour));
      case MINUTES -> XsdType.INTEGER.term(Integer.toString(minute));
      case SECONDS -> XsdType.DECIMAL.term(second.stripTrailingZeros().toPlainString());
    };
  }

  /** Returns what the types have in common that compare with each other. */
  public XsdType family() {
    return type == XsdType.DATE_TIME_STAMP ? XsdType.DATE_TIME : type;
  }

  @Override
  public Space space() {
    return type.isDate() ? Space.DATE : type == XsdType.TIME ? Space.TIME : Space.RECURRING_DATE;
  }

  @Override
  public Order compareWithin(Value other) {
    Moment moment = (Moment) other;
    Order order = family() == moment.family() ? Order.of(sortWithin(other)) : Order.DIFFERENT;
    return order == Order.EQUAL && isLocalDate() != moment.isLocalDate() ? Order.TIED : order;
  }

  boolean isLocalDate() {
    return type == XsdType.DATE && zone.isEmpty();
  }

  @Override
  public int sortWithin(Value other) {
    return instant.compareTo(((Moment) other).instant);
  }

  @Override
  public long abbreviation() {
    return Numeric.abbreviate(instant.movePointRight(3).doubleValue());
  }
}
