package io.cairn.internal.query.sparql;

import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.query.eval.GraphPattern.Range;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Equals;
import org.apache.jena.sparql.expr.E_GreaterThan;
import org.apache.jena.sparql.expr.E_GreaterThanOrEqual;
import org.apache.jena.sparql.expr.E_LessThan;
import org.apache.jena.sparql.expr.E_LessThanOrEqual;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprList;

/** Reads off a filter the ranges of numbers and dates that the index can look up. */
final class FilterRanges {
  private FilterRanges() {}

  static List<Range> of(ExprList filter) {
    Map<Var, Range> ranges = new LinkedHashMap<>();
    for (Expr condition : ExprList.splitConjunction(filter)) {
      boolean less = condition instanceof E_LessThan || condition instanceof E_LessThanOrEqual;
      boolean greater =
          condition instanceof E_GreaterThan || condition instanceof E_GreaterThanOrEqual;
      if (condition instanceof ExprFunction2 comparison
          && (less || greater || condition instanceof E_Equals)) {
        add(comparison.getArg1(), comparison.getArg2(), !less, !greater, ranges);
        add(comparison.getArg2(), comparison.getArg1(), !greater, !less, ranges);
      }
    }
    return List.copyOf(ranges.values());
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
      ranges.merge(variable.asVar(), new Range(variable.asVar(), low, high), FilterRanges::narrow);
    }
  }

  private static Range narrow(Range one, Range other) {
    if (one.low().isDate() != other.low().isDate()) {
      return one;
    }
    return new Range(
        one.variable(),
        one.low().value() > other.low().value() ? one.low() : other.low(),
        one.high().value() < other.high().value() ? one.high() : other.high());
  }
}
