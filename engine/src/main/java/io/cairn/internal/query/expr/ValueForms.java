package io.cairn.internal.query.expr;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineDates;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.Moment;
import io.cairn.internal.rdf.value.Numeric;
import io.cairn.internal.rdf.value.XsdType;
import java.util.function.UnaryOperator;
import org.apache.jena.sparql.expr.E_DateTimeDay;
import org.apache.jena.sparql.expr.E_DateTimeHours;
import org.apache.jena.sparql.expr.E_DateTimeMinutes;
import org.apache.jena.sparql.expr.E_DateTimeMonth;
import org.apache.jena.sparql.expr.E_DateTimeSeconds;
import org.apache.jena.sparql.expr.E_DateTimeYear;
import org.apache.jena.sparql.expr.E_Function;
import org.apache.jena.sparql.expr.E_IsNumeric;
import org.apache.jena.sparql.expr.E_NumAbs;
import org.apache.jena.sparql.expr.E_NumCeiling;
import org.apache.jena.sparql.expr.E_NumFloor;
import org.apache.jena.sparql.expr.E_NumRound;
import org.apache.jena.sparql.expr.E_Str;
import org.apache.jena.sparql.expr.E_UnaryMinus;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The functions of one number or date, and the casts between numbers and strings. */
final class ValueForms {
  private static final String XPATH = "http://www.w3.org/2005/xpath-functions#";

  private ValueForms() {}

  static @Nullable Form of(ExprFunction function, Arena arena) {
    UnaryOperator<Numeric> numeric = numericFunctionOf(function);
    if (numeric != null) {
      return Form.unary(
          id -> onInteger(function, id),
          id ->
              arena.value(id) instanceof Numeric number
                  ? arena.ofNumber(numeric.apply(number))
                  : Ids.UNBOUND);
    }
    Moment.Field field = fieldOf(function);
    if (field != null) {
      return Form.unary(
          id -> InlineDates.isDate(id) ? field.ofInline(id) : Form.PASS,
          id -> field(arena, field, id));
    }
    if (function instanceof E_IsNumeric) {
      return Form.unary(
          id ->
              InlineNumbers.isNumber(id)
                  ? InlineLiterals.TRUE
                  : Ids.isIndividual(id) ? InlineLiterals.FALSE : Form.PASS,
          id -> InlineLiterals.ofBoolean(arena.value(id) instanceof Numeric));
    }
    XsdType target = castOf(function);
    if (target == XsdType.STRING) {
      return (arguments, row) -> toString(arena, arguments[0][row]);
    }
    return target != null && target.isNumber()
        ? Form.unary(id -> retype(id, target), id -> toNumber(arena, id, target))
        : null;
  }

  /** Returns the type that a function casts to, or null if it is no cast. */
  static @Nullable XsdType castOf(ExprFunction function) {
    return function instanceof E_Function && function.numArgs() == 1
        ? XsdType.named(function.getFunctionIRI())
        : null;
  }

  /** Returns the local name of a call to XPath's library with one argument, or else "". */
  private static String xpathName(ExprFunction function) {
    return function instanceof E_Function
            && function.numArgs() == 1
            && function.getFunctionIRI().startsWith(XPATH)
        ? function.getFunctionIRI().substring(XPATH.length())
        : "";
  }

  static @Nullable UnaryOperator<Numeric> numericFunctionOf(ExprFunction function) {
    String name = xpathName(function);
    if (function instanceof E_NumAbs || name.equals("abs")) {
      return Numeric::abs;
    } else if (function instanceof E_NumRound || name.equals("round")) {
      return Numeric::round;
    } else if (function instanceof E_NumFloor || name.equals("floor")) {
      return Numeric::floor;
    } else if (function instanceof E_NumCeiling || name.equals("ceiling")) {
      return Numeric::ceiling;
    }
    return function instanceof E_UnaryMinus ? Numeric::negate : null;
  }

  private static long onInteger(ExprFunction function, long id) {
    if (!InlineNumbers.isXsdInteger(id) || function instanceof E_Function) {
      return Form.PASS;
    }
    long value = InlineNumbers.digits(id);
    long result =
        InlineNumbers.ofInteger(
            function instanceof E_NumAbs
                ? Math.abs(value)
                : function instanceof E_UnaryMinus ? -value : value);
    return result != Ids.UNBOUND ? result : Form.PASS;
  }

  static Moment.@Nullable Field fieldOf(ExprFunction function) {
    if (function instanceof E_DateTimeYear) {
      return Moment.Field.YEAR;
    } else if (function instanceof E_DateTimeMonth) {
      return Moment.Field.MONTH;
    } else if (function instanceof E_DateTimeDay) {
      return Moment.Field.DAY;
    } else if (function instanceof E_DateTimeHours) {
      return Moment.Field.HOURS;
    } else if (function instanceof E_DateTimeMinutes) {
      return Moment.Field.MINUTES;
    } else if (function instanceof E_DateTimeSeconds) {
      return Moment.Field.SECONDS;
    }
    return switch (xpathName(function)) {
      case "year-from-dateTime", "year-from-date" -> Moment.Field.YEAR;
      case "month-from-dateTime", "month-from-date" -> Moment.Field.MONTH;
      case "day-from-dateTime", "day-from-date" -> Moment.Field.DAY;
      case "hours-from-dateTime", "hours-from-time" -> Moment.Field.HOURS;
      case "minutes-from-dateTime", "minutes-from-time" -> Moment.Field.MINUTES;
      case "seconds-from-dateTime", "seconds-from-time" -> Moment.Field.SECONDS;
      default -> null;
    };
  }

  /** Jena also gives the fields of a duration. */
  private static long field(Arena arena, Moment.Field field, long id) {
    if (!(arena.value(id) instanceof Moment moment)) {
      return Form.PASS;
    }
    byte[] term = moment.term(field);
    return term == null ? Ids.UNBOUND : arena.ofLiteral(term);
  }

  /**
   * Returns the variable of a cast such as {@code xsd:float(STR(?x))}, by which queries read
   * numbers of a datatype of their own, or null for any other function.
   */
  static @Nullable Expr variableCastThroughString(ExprFunction function) {
    XsdType target = castOf(function);
    return target != null
            && target.isNumber()
            && function.getArg(1) instanceof ExprFunction inner
            && (inner instanceof E_Str || castOf(inner) == XsdType.STRING)
            && inner.getArg(1).isVariable()
        ? inner.getArg(1)
        : null;
  }

  /** Does such a cast in one step where the result is inline, and leaves other rows unbound. */
  static Operation castThroughString(ExprFunction cast, Operation variable, Arena arena) {
    XsdType target = requireNonNull(castOf(cast));
    return rows -> {
      long[] ids = variable.evaluate(rows);
      long[] numbers = new long[rows.size()];
      for (int row = 0; row < numbers.length; row++) {
        boolean hasText = Ids.tag(ids[row]) == Ids.STORED || Ids.tag(ids[row]) == Ids.LOCAL;
        long number = hasText ? toNumber(arena, ids[row], target) : Form.PASS;
        numbers[row] = number == Form.PASS ? Ids.UNBOUND : number;
      }
      return numbers;
    };
  }

  /** A cast to a number keeps the lexical form where that is valid for the type, as in Jena. */
  private static long retype(long id, XsdType target) {
    if (!InlineNumbers.isNumber(id)) {
      return Form.PASS;
    }
    XsdType type = InlineNumbers.type(id);
    boolean keepsForm =
        target == XsdType.DOUBLE
            || target == XsdType.FLOAT
            || (type.isInteger() && (target == XsdType.INTEGER || target == XsdType.DECIMAL));
    long result =
        keepsForm
            ? InlineNumbers.of(target, InlineNumbers.digits(id), InlineNumbers.scale(id))
            : Ids.UNBOUND;
    return result != Ids.UNBOUND ? result : type == target ? id : Form.PASS;
  }

  private static long toNumber(Arena arena, long id, XsdType target) {
    BytesRef term = arena.bytes(id);
    byte kind = term.bytes[term.offset];
    if (kind != TermCodec.STRING && (kind != TermCodec.TYPED || XsdType.of(term) != null)) {
      return Form.PASS;
    }
    int start = TermCodec.textStart(term.bytes, term.offset);
    long inline = InlineLiterals.id(target, term.bytes, start, term.offset + term.length);
    return inline != Ids.UNBOUND ? inline : Form.PASS;
  }

  /** Jena writes other numbers and booleans anew, and all else as it stands. */
  private static long toString(Arena arena, long id) {
    BytesRef term = arena.bytes(id);
    XsdType type = XsdType.of(term);
    BytesRef text = TermCodec.text(term);
    if (type == XsdType.STRING) {
      return id;
    }
    if (type == XsdType.DECIMAL && InlineNumbers.isNumber(id)) {
      for (int places = InlineNumbers.scale(id);
          places > 0 && text.bytes[text.offset + text.length - 1] == '0';
          places--) {
        text.length -= places == 1 ? 2 : 1;
      }
      return arena.ofString(text);
    }
    byte kind = term.bytes[term.offset];
    boolean stands =
        type == null
            ? kind != TermCodec.BLANK && kind != TermCodec.TRIPLE
            : type.isInteger() || type.isMoment();
    return stands ? arena.ofString(text) : Form.PASS;
  }
}
