package io.cairn.internal.rdf.value;

import java.math.BigDecimal;
import java.util.stream.LongStream;

/**
 * The numbers that fit in an id: those in plain notation, without a plus sign, needless leading
 * zeros or a negative zero. This layout is part of the format.
 *
 * <pre>
 * xsd:integer  value + 2^59 : 60
 * others       digits + 2^51 : 52   type : 4   scale : 4
 * </pre>
 *
 * <p>The digits are the number without its point, the scale is how many of them follow the point,
 * and the type is a position in {@link XsdType}.
 */
public final class InlineNumbers {
  private static final long INTEGER_BIAS = 1L << 59;
  private static final long DIGITS_BIAS = 1L << 51;
  private static final int DOUBLE = XsdType.DOUBLE.number();
  private static final int FLOAT = XsdType.FLOAT.number();
  private static final int MAX_SCALE = 15;
  private static final int MAX_DIGITS = 18;
  private static final long[] POWERS =
      LongStream.iterate(1, power -> 10 * power).limit(MAX_DIGITS + 1).toArray();

  private InlineNumbers() {}

  public static boolean isNumber(long id) {
    return isXsdInteger(id) || Ids.tag(id) == InlineLiterals.NUMBER;
  }

  /** Tells whether an id is an {@code xsd:integer}. Such ids are ordered like their values. */
  public static boolean isXsdInteger(long id) {
    return Ids.tag(id) == InlineLiterals.INTEGER;
  }

  /** Tells whether an id is an inline integer or decimal of any type. */
  public static boolean isExact(long id) {
    int type = (int) id >>> 4 & 15;
    return isXsdInteger(id)
        || (Ids.tag(id) == InlineLiterals.NUMBER && type != DOUBLE && type != FLOAT);
  }

  /** Compares two {@linkplain #isExact exact} numbers by value. */
  public static int compareExact(long one, long other) {
    int zeros = scale(one) - scale(other);
    if (zeros < 0) {
      return -compareExact(other, one);
    }
    long shifted = shift(digits(other), zeros);
    // What has too many digits to be shifted is the greater in size.
    return shifted == Long.MIN_VALUE
        ? -Long.signum(digits(other))
        : Long.signum(digits(one) - shifted);
  }

  /** Returns {@link Ids#UNBOUND} for what does not fit, as all makers here do. */
  public static long ofInteger(long value) {
    return value >= -INTEGER_BIAS && value < INTEGER_BIAS
        ? Ids.of(InlineLiterals.INTEGER, value + INTEGER_BIAS)
        : Ids.UNBOUND;
  }

  /** Returns a computed decimal, which is written with as few digits after its point as one can. */
  public static long ofDecimal(long digits, int scale) {
    if (scale == 0) {
      return digits > -DIGITS_BIAS && digits < DIGITS_BIAS
          ? of(XsdType.DECIMAL, 10 * digits, 1)
          : Ids.UNBOUND;
    }
    long rest = digits;
    int places = scale;
    for (; places > 1 && rest % 10 == 0; places--) {
      rest /= 10;
    }
    return of(XsdType.DECIMAL, rest, places);
  }

  /** Returns a number as it is written, which must be valid for its type. */
  public static long of(XsdType type, long digits, int scale) {
    if (type == XsdType.INTEGER) {
      return ofInteger(digits);
    }
    return digits >= -DIGITS_BIAS && digits < DIGITS_BIAS && scale <= MAX_SCALE
        ? Ids.of(InlineLiterals.NUMBER, (digits + DIGITS_BIAS) << 8 | type.number() << 4 | scale)
        : Ids.UNBOUND;
  }

  public static XsdType type(long id) {
    return isXsdInteger(id) ? XsdType.INTEGER : XsdType.numbered((int) id >>> 4 & 15);
  }

  public static long digits(long id) {
    long payload = Ids.payload(id);
    return isXsdInteger(id) ? payload - INTEGER_BIAS : (payload >>> 8) - DIGITS_BIAS;
  }

  public static int scale(long id) {
    return isXsdInteger(id) ? 0 : (int) id & 15;
  }

  /** Returns digits with some zeros appended, or {@link Long#MIN_VALUE} if that makes over 18. */
  public static long shift(long digits, int zeros) {
    return zeros <= MAX_DIGITS && Math.abs(digits) < POWERS[MAX_DIGITS - zeros]
        ? digits * POWERS[zeros]
        : Long.MIN_VALUE;
  }

  /** Returns the double that is nearest to a number's value. */
  public static double doubleValue(long id) {
    if (isXsdInteger(id)) {
      return (double) digits(id);
    }
    return type(id) == XsdType.FLOAT ? floatValue(id) : quotient(id);
  }

  /** Returns the float that is nearest to a number as it is written. */
  public static float floatValue(long id) {
    if (scale(id) == 0) {
      return (float) digits(id);
    }
    double near = quotient(id);
    // Rounding twice goes wrong only where the double lies halfway between two floats.
    return (Double.doubleToRawLongBits(near) & 0x1FFFFFFF) == 0x10000000
        ? Float.parseFloat(digits(id) + "E-" + scale(id))
        : (float) near;
  }

  /** Both operands are exact as doubles, so the quotient is correctly rounded. */
  private static double quotient(long id) {
    return (double) digits(id) / (double) POWERS[scale(id)];
  }

  static long parse(XsdType type, byte[] text, int from, int to) {
    boolean negative = from < to && text[from] == '-';
    int first = negative ? from + 1 : from;
    if (first == to || to - first > MAX_DIGITS) {
      return Ids.UNBOUND;
    }
    long digits = 0;
    int point = to;
    for (int at = first; at < to; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (text[at] == '.' && point == to && at > first && at < to - 1) {
        point = at;
      } else {
        return Ids.UNBOUND;
      }
    }
    if ((text[first] == '0' && point > first + 1) || (negative && digits == 0)) {
      return Ids.UNBOUND;
    }
    long signed = negative ? -digits : digits;
    if (type.isInteger() && (point < to || !type.admits(BigDecimal.valueOf(signed)))) {
      return Ids.UNBOUND;
    }
    return of(type, signed, point < to ? to - point - 1 : 0);
  }

  static byte[] term(long id) {
    byte[] text = new byte[MAX_DIGITS + 2];
    int at = text.length;
    long rest = Math.abs(digits(id));
    for (int places = scale(id); rest > 0 || places >= 0; rest /= 10) {
      text[--at] = (byte) ('0' + rest % 10);
      if (--places == 0) {
        text[--at] = '.';
      }
    }
    if (digits(id) < 0) {
      text[--at] = '-';
    }
    return type(id).term(text, at, text.length - at);
  }
}
