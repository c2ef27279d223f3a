package io.cairn.internal.rdf.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** The four arithmetic operators of SPARQL. */
public enum Arithmetic {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE;

  /** The digits after the point of a quotient that does not end. */
  private static final int QUOTIENT_SCALE = 24;

  private static final BigInteger FIVE = BigInteger.valueOf(5);

  /** Returns null for an exact division by zero. */
  public @Nullable Numeric apply(Numeric one, Numeric other) {
    Numeric.Kind kind = one.kind().with(other.kind());
    if (!kind.isExact()) {
      return Numeric.floating(kind, apply(one.as(kind), other.as(kind)));
    }
    BigDecimal a = one.exactValue();
    BigDecimal b = other.exactValue();
    return switch (this) {
      case ADD -> Numeric.exact(kind, a.add(b));
      case SUBTRACT -> Numeric.exact(kind, a.subtract(b));
      case MULTIPLY -> Numeric.exact(kind, a.multiply(b));
      case DIVIDE -> b.signum() == 0 ? null : Numeric.exact(Numeric.Kind.DECIMAL, divide(a, b));
    };
  }

  /** For two floats, this result rounds to the float that their own arithmetic gives. */
  public double apply(double one, double other) {
    return switch (this) {
      case ADD -> one + other;
      case SUBTRACT -> one - other;
      case MULTIPLY -> one * other;
      case DIVIDE -> one / other;
    };
  }

  /**
   * Applies this to two inline integers or decimals, of which {@code kind} is the later. Returns
   * {@link Ids#UNBOUND} where that takes more than the arithmetic of longs.
   */
  public long applyInline(Numeric.Kind kind, long one, long other) {
    long a = InlineNumbers.digits(one);
    long b = InlineNumbers.digits(other);
    int scale;
    long digits;
    if (this == MULTIPLY) {
      scale = InlineNumbers.scale(one) + InlineNumbers.scale(other);
      digits = a * b;
      if (Math.multiplyHigh(a, b) != digits >> 63) {
        return Ids.UNBOUND;
      }
    } else {
      scale = Math.max(InlineNumbers.scale(one), InlineNumbers.scale(other));
      a = InlineNumbers.shift(a, scale - InlineNumbers.scale(one));
      b = InlineNumbers.shift(b, scale - InlineNumbers.scale(other));
      if (a == Long.MIN_VALUE || b == Long.MIN_VALUE) {
        return Ids.UNBOUND;
      } else if (this == DIVIDE) {
        return divideInline(a, b);
      }
      digits = this == ADD ? a + b : a - b;
    }
    return kind == Numeric.Kind.INTEGER
        ? InlineNumbers.ofInteger(digits)
        : InlineNumbers.ofDecimal(digits, scale);
  }

  private static long divideInline(long dividend, long divisor) {
    int scale = 4;
    long shifted = InlineNumbers.shift(dividend, scale);
    return divisor != 0 && shifted != Long.MIN_VALUE && shifted % divisor == 0
        ? InlineNumbers.ofDecimal(shifted / divisor, scale)
        : Ids.UNBOUND;
  }

  private static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
    // The quotient ends if the dividend cancels all factors of the divisor but twos and fives.
    BigInteger rest = divisor.unscaledValue().abs();
    rest = rest.shiftRight(rest.getLowestSetBit());
    while (rest.mod(FIVE).signum() == 0) {
      rest = rest.divide(FIVE);
    }
    return dividend.unscaledValue().mod(rest).signum() == 0
        ? dividend.divide(divisor)
        : dividend.divide(divisor, QUOTIENT_SCALE, RoundingMode.HALF_EVEN);
  }
}
