package io.cairn.internal.rdf.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.jena.sparql.util.XSDNumUtils;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/** A number, with the arithmetic of XPath. Computed numbers are written as Jena writes them. */
public final class Numeric implements Value {
  /** The types in which numbers compute. Of two operands, the earlier kind becomes the later. */
  public enum Kind {
    INTEGER,
    DECIMAL,
    FLOAT,
    DOUBLE;

    public static Kind of(XsdType type) {
      return switch (type) {
        case DECIMAL -> DECIMAL;
        case FLOAT -> FLOAT;
        case DOUBLE -> DOUBLE;
        default -> INTEGER;
      };
    }

    public Kind with(Kind other) {
      return compareTo(other) >= 0 ? this : other;
    }

    public boolean isExact() {
      return this == INTEGER || this == DECIMAL;
    }
  }

  private static final BigDecimal HALF = new BigDecimal("0.5");

  private final Kind kind;

  /** The value is in one of these, by its kind. */
  private final BigDecimal exact;

  private final double floating;

  private Numeric(Kind kind, BigDecimal exact, double floating) {
    this.kind = kind;
    this.exact = exact;
    this.floating = floating;
  }

  public static Numeric exact(Kind kind, BigDecimal value) {
    return new Numeric(kind, value, 0);
  }

  /** Returns a double, or the nearest float. */
  public static Numeric floating(Kind kind, double value) {
    return new Numeric(kind, BigDecimal.ZERO, kind == Kind.FLOAT ? (float) value : value);
  }

  /** Returns the value of an {@linkplain InlineNumbers inline number}. */
  public static Numeric of(long id) {
    Kind kind = Kind.of(InlineNumbers.type(id));
    return kind.isExact()
        ? exact(kind, BigDecimal.valueOf(InlineNumbers.digits(id), InlineNumbers.scale(id)))
        : floating(kind, InlineNumbers.doubleValue(id));
  }

  /** Returns null if the text is not a lexical form of the type. */
  public static @Nullable Numeric parse(XsdType type, String text) {
    Kind kind = Kind.of(type);
    if (!isWellFormed(kind, text)) {
      return null;
    } else if (!kind.isExact()) {
      return floating(kind, nearest(kind, text));
    }
    BigDecimal value = new BigDecimal(text);
    return type.admits(value) ? exact(kind, value) : null;
  }

  /** Returns about what {@link #parse} would, or NaN, in linear time also for very many digits. */
  public static double approximate(XsdType type, String text) {
    Kind kind = Kind.of(type);
    return isWellFormed(kind, text) ? nearest(kind, text) : Double.NaN;
  }

  private static double nearest(Kind kind, String text) {
    String java = text.endsWith("INF") ? text.replace("INF", "Infinity") : text;
    return kind == Kind.FLOAT ? Float.parseFloat(java) : Double.parseDouble(java);
  }

  private static boolean isWellFormed(Kind kind, String text) {
    int start = afterSign(text, 0);
    int at = afterDigits(text, start);
    int digits = at - start;
    if (kind != Kind.INTEGER && text.startsWith(".", at)) {
      at = afterDigits(text, at + 1);
      digits = at - start - 1;
    }
    if (digits == 0) {
      return !kind.isExact() && (text.equals("NaN") || text.substring(start).equals("INF"));
    }
    if (!kind.isExact() && (text.startsWith("e", at) || text.startsWith("E", at))) {
      int exponent = afterSign(text, at + 1);
      return exponent < text.length() && afterDigits(text, exponent) == text.length();
    }
    return at == text.length();
  }

  private static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  public Kind kind() {
    return kind;
  }

  /** Returns the value of an integer or a decimal. */
  public BigDecimal exactValue() {
    return exact;
  }

  /** Returns the value promoted to a float or a double. */
  public double as(Kind promoted) {
    if (!kind.isExact()) {
      return floating;
    }
    return promoted == Kind.FLOAT ? exact.floatValue() : exact.doubleValue();
  }

  public Numeric abs() {
    return new Numeric(kind, exact.abs(), Math.abs(floating));
  }

  public Numeric negate() {
    return new Numeric(kind, exact.negate(), -floating);
  }

  public Numeric floor() {
    return new Numeric(kind, exact.setScale(0, RoundingMode.FLOOR), Math.floor(floating));
  }

  public Numeric ceiling() {
    return new Numeric(kind, exact.setScale(0, RoundingMode.CEILING), Math.ceil(floating));
  }

  /** Returns the nearest whole number, and the greater one of two. */
  public Numeric round() {
    double below = Math.floor(floating);
    return new Numeric(
        kind,
        exact.add(HALF).setScale(0, RoundingMode.FLOOR),
        Math.copySign(floating - below >= 0.5 ? below + 1 : below, floating));
  }

  /** Returns the encoded literal of this number. */
  public byte[] term() {
    return switch (kind) {
      case INTEGER -> XsdType.INTEGER.term(exact.toPlainString());
      case DECIMAL -> XsdType.DECIMAL.term(XSDNumUtils.stringForm(exact));
      case FLOAT -> XsdType.FLOAT.term(XSDNumUtils.stringForm((float) floating));
      case DOUBLE -> XsdType.DOUBLE.term(XSDNumUtils.stringForm(floating));
    };
  }

  @Override
  public Space space() {
    return Space.NUMBER;
  }

  @Override
  public Order compareWithin(Value value) {
    Numeric other = (Numeric) value;
    Kind common = kind.with(other.kind);
    return common.isExact()
        ? Order.of(exact.compareTo(other.exact))
        : Order.of(as(common), other.as(common));
  }

  /** Goes by exact values, since equality after promotion is not transitive. NaN comes last. */
  @Override
  public int sortWithin(Value value) {
    Numeric other = (Numeric) value;
    if (kind.isExact()) {
      return other.kind.isExact() ? exact.compareTo(other.exact) : -other.sortWithin(this);
    } else if (other.kind.isExact() && Double.isFinite(floating)) {
      return new BigDecimal(floating).compareTo(other.exact);
    }
    return Double.compare(floating + 0.0, other.kind.isExact() ? 0 : other.floating + 0.0);
  }

  @Override
  public long abbreviation() {
    return abbreviate(as(Kind.DOUBLE));
  }

  static long abbreviate(double value) {
    // Adding zero makes a negative zero positive.
    return NumericUtils.doubleToSortableLong(value + 0.0) ^ Long.MIN_VALUE;
  }
}
