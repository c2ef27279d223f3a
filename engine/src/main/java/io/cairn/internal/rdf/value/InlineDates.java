package io.cairn.internal.rdf.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.LocalDate;

/**
 * The dates that fit in an id: those with a year of four digits, at most three digits of a second's
 * fraction, and a zone in quarters of an hour. This layout is part of the format.
 *
 * <pre>
 * Payload = instant + 2^49 : 50   zone : 7   form : 3
 * instant   the milliseconds from 1970 to the date's start. A date without a zone is in UTC
 * zone      0 for none, 1 for "Z", or else 58 plus the offset in quarters of an hour
 * form      0 to 3 for a dateTime with so many digits of fraction, 4 for a dateTimeStamp with none,
 *           5 for a date, 6 for a gYearMonth, 7 for a gYear
 * </pre>
 *
 * <p>So the ids are ordered by instant.
 */
public final class InlineDates {
  private static final long BIAS = 1L << 49;
  private static final int NO_ZONE = 0;
  private static final int ZULU = 1;
  private static final int ZERO_OFFSET = 58;
  private static final int STAMP = 4;
  private static final int DATE = 5;
  private static final int YEAR_MONTH = 6;
  private static final int YEAR = 7;
  private static final long QUARTER_MILLIS = 900_000;
  private static final long DAY_MILLIS = 86_400_000;
  private static final int[] FRACTION_UNITS = {1000, 100, 10, 1};

  /** The longest lexical form after its sign, where 0 is any digit. Each form is a prefix of it. */
  private static final byte[] SHAPE = "0000-00-00T00:00:00.000".getBytes(UTF_8);

  private static final int[] LENGTHS = {19, 21, 22, 23, 19, 10, 7, 4};

  private InlineDates() {}

  public static boolean isDate(long id) {
    return Ids.tag(id) == InlineLiterals.DATE;
  }

  public static long instantMillis(long id) {
    return (Ids.payload(id) >>> 10) - BIAS;
  }

  /** Tells whether two dates are of types that compare with each other. */
  public static boolean areComparable(long one, long other) {
    return Math.max(form(one), STAMP) == Math.max(form(other), STAMP);
  }

  public static XsdType type(long id) {
    return switch (form(id)) {
      case STAMP -> XsdType.DATE_TIME_STAMP;
      case DATE -> XsdType.DATE;
      case YEAR_MONTH -> XsdType.G_YEAR_MONTH;
      case YEAR -> XsdType.G_YEAR;
      default -> XsdType.DATE_TIME;
    };
  }

  /** Returns the day as it is written. */
  public static LocalDate day(long id) {
    return LocalDate.ofEpochDay(Math.floorDiv(localMillis(id), DAY_MILLIS));
  }

  /** Returns the time of day as it is written. */
  public static int millisOfDay(long id) {
    return (int) Math.floorMod(localMillis(id), DAY_MILLIS);
  }

  private static long localMillis(long id) {
    return instantMillis(id) + offsetMillis(zone(id));
  }

  private static int form(long id) {
    return (int) id & 7;
  }

  private static int zone(long id) {
    return (int) id >>> 3 & 127;
  }

  private static long offsetMillis(int zone) {
    return zone <= ZULU ? 0 : (zone - ZERO_OFFSET) * QUARTER_MILLIS;
  }

  static long parse(XsdType type, byte[] text, int from, int to) {
    int start = from < to && text[from] == '-' ? from + 1 : from;
    int zone = parseZone(text, start, to);
    int length = to - start - (zone == NO_ZONE ? 0 : zone == ZULU ? 1 : 6);
    int form =
        switch (type) {
          case DATE_TIME -> Math.max(0, Math.min(3, length - 20));
          case DATE_TIME_STAMP -> STAMP;
          case DATE -> DATE;
          case G_YEAR_MONTH -> YEAR_MONTH;
          default -> YEAR;
        };
    if (length != LENGTHS[form] || (form == STAMP && zone == NO_ZONE)) {
      return Ids.UNBOUND;
    }
    for (int i = 0; i < length; i++) {
      if (SHAPE[i] == '0' ? !isDigit(text[start + i]) : SHAPE[i] != text[start + i]) {
        return Ids.UNBOUND;
      }
    }
    int year = (start > from ? -1 : 1) * read(text, start, 4);
    int month = form <= YEAR_MONTH ? read(text, start + 5, 2) : 1;
    int day = form <= DATE ? read(text, start + 8, 2) : 1;
    long time = form <= STAMP ? parseTime(text, start, form % STAMP) : 0;
    if ((year == 0 && start > from) || time < 0 || !Moment.isDay(year, month, day)) {
      return Ids.UNBOUND;
    }
    long instant =
        LocalDate.of(year, month, day).toEpochDay() * DAY_MILLIS + time - offsetMillis(zone);
    return Ids.of(InlineLiterals.DATE, (instant + BIAS) << 10 | zone << 3 | form);
  }

  private static long parseTime(byte[] text, int start, int fractionDigits) {
    int hour = read(text, start + 11, 2);
    int minute = read(text, start + 14, 2);
    int second = read(text, start + 17, 2);
    int millis = read(text, start + 20, fractionDigits) * FRACTION_UNITS[fractionDigits];
    return hour < 24 && minute < 60 && second < 60
        ? ((hour * 60L + minute) * 60 + second) * 1000 + millis
        : -1;
  }

  /** A zone that cannot be inline counts as none, which leaves a text of the wrong shape. */
  private static int parseZone(byte[] text, int from, int to) {
    if (to > from && text[to - 1] == 'Z') {
      return ZULU;
    }
    int at = to - 6;
    if (at < from
        || (text[at] != '+' && text[at] != '-')
        || text[at + 3] != ':'
        || !(isDigit(text[at + 1]) && isDigit(text[at + 2]))
        || !(isDigit(text[at + 4]) && isDigit(text[at + 5]))) {
      return NO_ZONE;
    }
    int minutes = read(text, at + 4, 2);
    int quarters = 4 * read(text, at + 1, 2) + minutes / 15;
    if (minutes % 15 != 0 || minutes > 45 || quarters > 56 || (quarters == 0 && text[at] == '-')) {
      return NO_ZONE;
    }
    return ZERO_OFFSET + (text[at] == '-' ? -quarters : quarters);
  }

  private static boolean isDigit(byte character) {
    return character >= '0' && character <= '9';
  }

  private static int read(byte[] text, int start, int digits) {
    int number = 0;
    for (int i = 0; i < digits; i++) {
      number = 10 * number + text[start + i] - '0';
    }
    return number;
  }

  static byte[] term(long id) {
    LocalDate day = day(id);
    int time = millisOfDay(id);
    byte[] text = new byte[SHAPE.length + 7];
    text[0] = '-';
    System.arraycopy(SHAPE, 0, text, 1, SHAPE.length);
    write(text, 1, 4, Math.abs(day.getYear()));
    write(text, 6, 2, day.getMonthValue());
    write(text, 9, 2, day.getDayOfMonth());
    write(text, 12, 2, time / 3_600_000);
    write(text, 15, 2, time / 60_000 % 60);
    write(text, 18, 2, time / 1000 % 60);
    write(text, 21, 3, time % 1000);
    int end = 1 + LENGTHS[form(id)];
    if (zone(id) == ZULU) {
      text[end++] = 'Z';
    } else if (zone(id) != NO_ZONE) {
      int quarters = zone(id) - ZERO_OFFSET;
      text[end] = (byte) (quarters < 0 ? '-' : '+');
      write(text, end + 1, 2, Math.abs(quarters) / 4);
      text[end + 3] = ':';
      write(text, end + 4, 2, Math.abs(quarters) % 4 * 15);
      end += 6;
    }
    int start = day.getYear() < 0 ? 0 : 1;
    return type(id).term(text, start, end - start);
  }

  private static void write(byte[] text, int start, int digits, int number) {
    for (int at = start + digits - 1, rest = number; at >= start; at--, rest /= 10) {
      text[at] = (byte) ('0' + rest % 10);
    }
  }
}
