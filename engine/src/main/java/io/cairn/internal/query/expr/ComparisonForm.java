package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.value.Comparison;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineDates;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.Numeric;
import io.cairn.internal.rdf.value.Order;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.E_NotEquals;
import org.apache.jena.sparql.expr.ExprFunction;
import org.jspecify.annotations.Nullable;

/** One of =, !=, &lt;, &lt;=, &gt; and &gt;=. */
final class ComparisonForm implements Form {
  private final Arena arena;
  private final Comparison comparison;

  ComparisonForm(Arena arena, Comparison comparison) {
    this.arena = arena;
    this.comparison = comparison;
  }

  /** Returns the operator of a function, or null if it is no comparison. */
  static @Nullable Comparison operatorOf(ExprFunction function) {
    if (function instanceof E_Equals) {
      return Comparison.EQUAL;
    } else if (function instanceof E_NotEquals) {
      return Comparison.NOT_EQUAL;
    } else if (function instanceof E_LessThan) {
      return Comparison.LESS;
    } else if (function instanceof E_LessThanOrEqual) {
      return Comparison.LESS_OR_EQUAL;
    } else if (function instanceof E_GreaterThan) {
      return Comparison.GREATER;
    }
    return function instanceof E_GreaterThanOrEqual ? Comparison.GREATER_OR_EQUAL : null;
  }

  @Override
  public void quickly(long[][] arguments, long[] results) {
    long[] left = arguments[0];
    long[] right = arguments[1];
    // By the sign of the difference. Looking it up spares a branch that cannot be predicted.
    long[] outcomes = {
      comparison.apply(Order.LESS), comparison.apply(Order.EQUAL), comparison.apply(Order.GREATER)
    };
    long different = comparison.apply(Order.DIFFERENT);
    for (int row = 0; row < results.length; row++) {
      long one = left[row];
      long other = right[row];
      if (InlineNumbers.isXsdInteger(one) && InlineNumbers.isXsdInteger(other)) {
        results[row] = outcomes[1 + Long.signum(one - other)];
      } else if (InlineDates.isDate(one) && InlineDates.isDate(other)) {
        long difference = InlineDates.instantMillis(one) - InlineDates.instantMillis(other);
        long outcome =
            difference == 0 && one != other ? PASS : outcomes[1 + Long.signum(difference)];
        results[row] = InlineDates.areComparable(one, other) ? outcome : different;
      } else if (InlineNumbers.isExact(one) && InlineNumbers.isExact(other)) {
        results[row] = outcomes[1 + InlineNumbers.compareExact(one, other)];
      } else if (one == Ids.UNBOUND || other == Ids.UNBOUND) {
        results[row] = Ids.UNBOUND;
      } else if (Ids.isIndividual(one) || Ids.isIndividual(other)) {
        boolean hasParts = one != other && arena.isTriple(Ids.isIndividual(other) ? other : one);
        results[row] = one == other ? outcomes[1] : hasParts ? PASS : different;
      } else {
        results[row] = compareNumbers(one, other);
      }
    }
  }

  private long compareNumbers(long one, long other) {
    Numeric.Kind first = arena.numberKind(one);
    Numeric.Kind second = first == null ? null : arena.numberKind(other);
    if (first == null || second == null) {
      return PASS;
    }
    Numeric.Kind common = first.with(second);
    Numeric.Kind promoted = common.isExact() ? Numeric.Kind.DOUBLE : common;
    Order order = Order.of(arena.promoted(one, promoted), arena.promoted(other, promoted));
    // Rounding keeps the order of exact numbers, but may make them equal.
    return common.isExact() && order == Order.EQUAL && one != other
        ? PASS
        : comparison.apply(order);
  }

  @Override
  public long slowly(long[][] arguments, int row) {
    return comparison.apply(arena.value(arguments[0][row]), arena.value(arguments[1][row]));
  }
}
