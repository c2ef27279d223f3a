package io.cairn.internal.query.plan;

import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction2;

/** Reads off a filter the ranges of numbers and dates that the index can look up. */
final class FilterRanges {
  /** A value lies between two numbers, or between two dates. */
  record Range(RangePoint low, RangePoint high) {}

  private FilterRanges() {}

  /** Returns the ranges by the slots of their variables. */
  static Map<Integer, Range> of(List<Expr> conditions, Variables variables) {
    Map<Var, Range> ranges = new HashMap<>();
    for (Expr condition : conditions) {
      boolean less = condition instanceof E_LessThan || condition instanceof E_LessThanOrEqual;
      boolean greater =
          condition instanceof E_GreaterThan || condition instanceof E_GreaterThanOrEqual;
      if (condition instanceof ExprFunction2 comparison
          && (less || greater || condition instanceof E_Equals)) {
        add(comparison.getArg1(), comparison.getArg2(), !less, !greater, ranges);
        add(comparison.getArg2(), comparison.getArg1(), !greater, !less, ranges);
      }
    }
    return ranges.entrySet().stream()
        .collect(Collectors.toMap(range -> variables.slot(range.getKey()), Map.Entry::getValue));
  }

  private static void add(
      Expr variable, Expr bound, boolean isLow, boolean isHigh, Map<Var, Range> ranges) {
    if (!variable.isVariable() || !bound.isConstant() || !bound.getConstant().isLiteral()) {
      return;
    }
    RangePoint point = RangePoint.of(TermCodec.encode(bound.getConstant().asNode()));
    if (point != null && Double.isFinite(point.value())) {
      RangePoint low = isLow ? point : new RangePoint(point.isDate(), Double.NEGATIVE_INFINITY);
      RangePoint high = isHigh ? point : new RangePoint(point.isDate(), Double.POSITIVE_INFINITY);
      ranges.merge(variable.asVar(), new Range(low, high), FilterRanges::narrow);
    }
  }

  private static Range narrow(Range one, Range other) {
    if (one.low().isDate() != other.low().isDate()) {
      return one;
    }
    return new Range(
        one.low().value() > other.low().value() ? one.low() : other.low(),
        one.high().value() < other.high().value() ? one.high() : other.high());
  }
}
