package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.value.Arithmetic;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.Numeric;
import org.apache.jena.sparql.expr.E_Add;
import org.apache.jena.sparql.expr.E_Divide;
import org.apache.jena.sparql.expr.E_Multiply;
import org.apache.jena.sparql.expr.E_Subtract;
import org.apache.jena.sparql.expr.ExprFunction;
import org.jspecify.annotations.Nullable;

/** One of +, -, * and /. */
final class ArithmeticForm implements Form {
  private final Arena arena;
  private final Arithmetic operator;

  ArithmeticForm(Arena arena, Arithmetic operator) {
    this.arena = arena;
    this.operator = operator;
  }

  /** Returns the operator of a function, or null if it is none of the four. */
  static @Nullable Arithmetic operatorOf(ExprFunction function) {
    if (function instanceof E_Add) {
      return Arithmetic.ADD;
    } else if (function instanceof E_Subtract) {
      return Arithmetic.SUBTRACT;
    } else if (function instanceof E_Multiply) {
      return Arithmetic.MULTIPLY;
    }
    return function instanceof E_Divide ? Arithmetic.DIVIDE : null;
  }

  @Override
  public void quickly(long[][] arguments, long[] results) {
    long[] left = arguments[0];
    long[] right = arguments[1];
    for (int row = 0; row < results.length; row++) {
      long one = left[row];
      long other = right[row];
      results[row] =
          InlineNumbers.isXsdInteger(one) && InlineNumbers.isXsdInteger(other)
              ? inline(Numeric.Kind.INTEGER, one, other)
              : promoting(one, other);
    }
  }

  private long inline(Numeric.Kind kind, long one, long other) {
    long result = operator.applyInline(kind, one, other);
    return result != Ids.UNBOUND ? result : PASS;
  }

  private long promoting(long one, long other) {
    Numeric.Kind first = arena.numberKind(one);
    Numeric.Kind second = arena.numberKind(other);
    if (first == null || second == null) {
      return PASS;
    }
    Numeric.Kind kind = first.with(second);
    if (kind.isExact()) {
      return Arena.isOwn(one) || Arena.isOwn(other) ? PASS : inline(kind, one, other);
    }
    return arena.ofFloating(
        kind, operator.apply(arena.promoted(one, kind), arena.promoted(other, kind)));
  }

  /** Jena also adds strings, and computes with dates and durations. */
  @Override
  public long slowly(long[][] arguments, int row) {
    if (arena.value(arguments[0][row]) instanceof Numeric one
        && arena.value(arguments[1][row]) instanceof Numeric other) {
      Numeric result = operator.apply(one, other);
      return result == null ? Ids.UNBOUND : arena.ofNumber(result);
    }
    return PASS;
  }
}
