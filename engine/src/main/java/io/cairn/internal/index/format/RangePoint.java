package io.cairn.internal.index.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableSet;
import io.cairn.internal.rdf.term.TermCodec;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.xsd.XSDDatatype;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/**
 * Where a number or a date stands on its scale.
 *
 * <pre>
 * Point = relation:4 scale:1 value:8        big-endian; the value is a sortable double
 * </pre>
 *
 * <p>The value is approximate: a number is rounded to a double, and a date is the day on which it
 * starts, counted from 1970, whatever its time and zone. So a lookup widens its range by {@link
 * #slack}, and then compares the literals themselves.
 */
public record RangePoint(boolean isDate, double value) {
  public static final int BYTES = 13;

  private static final ImmutableSet<String> NUMBERS =
      ImmutableSet.of(
          "decimal",
          "double",
          "float",
          "integer",
          "long",
          "int",
          "short",
          "byte",
          "nonNegativeInteger",
          "positiveInteger",
          "nonPositiveInteger",
          "negativeInteger",
          "unsignedLong",
          "unsignedInt",
          "unsignedShort",
          "unsignedByte");
  private static final ImmutableSet<String> DATES =
      ImmutableSet.of("date", "dateTime", "dateTimeStamp", "gYear", "gYearMonth");
  private static final String XSD = XSDDatatype.XSD + "#";
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern DATE =
      Pattern.compile("(-?\\d{4,})(?:-(\\d\\d)(?!:)(?:-(\\d\\d)(?!:))?)?.*");
  private static final double DAYS_A_YEAR = 365.2425;

  /** Returns the point of an encoded literal, or null if it is neither a number nor a date. */
  public static @Nullable RangePoint of(byte[] literal) {
    if (!TermCodec.isTyped(literal[0])) {
      return null;
    }
    String datatype = TermCodec.datatypeIri(literal);
    String name = datatype.startsWith(XSD) ? datatype.substring(XSD.length()) : "";
    if (!NUMBERS.contains(name) && !DATES.contains(name)) {
      return null;
    }
    int start = TermCodec.textStart(literal, 0);
    String text = new String(literal, start, literal.length - start, UTF_8).strip();
    return NUMBERS.contains(name) ? number(text) : date(text);
  }

  private static @Nullable RangePoint number(String text) {
    return switch (text) {
      // Jena orders NaN above all other numbers.
      case "INF", "+INF", "NaN" -> new RangePoint(false, Double.POSITIVE_INFINITY);
      case "-INF" -> new RangePoint(false, Double.NEGATIVE_INFINITY);
      default ->
          NUMBER.matcher(text).matches() ? new RangePoint(false, Double.parseDouble(text)) : null;
    };
  }

  private static @Nullable RangePoint date(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return null;
    }
    double year = Double.parseDouble(date.group(1));
    int month = date.group(2) == null ? 1 : Integer.parseInt(date.group(2));
    int day = date.group(3) == null ? 1 : Integer.parseInt(date.group(3));
    try {
      return new RangePoint(
          true, (double) LocalDate.of((int) year, month, 1).toEpochDay() + day - 1);
    } catch (DateTimeException e) {
      return new RangePoint(true, (year - 1970) * DAYS_A_YEAR);
    }
  }

  /** Returns how far apart the points of two literals may be that compare as equal. */
  public double slack() {
    if (isDate) {
      return 3;
    }
    return Double.isFinite(value) ? Math.max(Float.MIN_NORMAL, Math.abs(value) * 1e-6) : 0;
  }

  public byte[] encode(int relation) {
    byte[] point = new byte[BYTES];
    NumericUtils.intToSortableBytes(relation, point, 0);
    point[4] = (byte) (isDate ? 1 : 0);
    NumericUtils.longToSortableBytes(NumericUtils.doubleToSortableLong(value), point, 5);
    return point;
  }
}
