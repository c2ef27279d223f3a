package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.InlineNumbers;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.sparql.expr.ExprException;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.apache.lucene.util.BytesRef;

/** The operations that evaluate an argument only for the rows that need it, and their kin. */
final class Logic {
  private Logic() {}

  /** Returns the effective boolean value of an operation. */
  static Operation truth(Arena arena, Operation operand) {
    return rows -> {
      long[] ids = operand.evaluate(rows);
      long[] truths = new long[rows.size()];
      for (int row = 0; row < truths.length; row++) {
        long id = ids[row];
        truths[row] = InlineLiterals.isBoolean(id) || id == Ids.UNBOUND ? id : truth(arena, id);
      }
      return truths;
    };
  }

  private static long truth(Arena arena, long id) {
    if (InlineNumbers.isNumber(id)) {
      return InlineLiterals.ofBoolean(InlineNumbers.digits(id) != 0);
    } else if (Ids.isIndividual(id)) {
      return Ids.UNBOUND;
    }
    arena.tick();
    BytesRef term = arena.bytes(id);
    if (StringForms.isSimple(term)) {
      return InlineLiterals.ofBoolean(term.length > 1);
    }
    try {
      return InlineLiterals.ofBoolean(
          XSDFuncOp.effectiveBooleanValue(NodeValue.makeNode(TermCodec.decode(term))));
    } catch (ExprException | IllegalArgumentException e) {
      return Ids.UNBOUND;
    }
  }

  static Operation not(Operation truth) {
    return rows -> {
      long[] truths = truth.evaluate(rows);
      long[] results = new long[rows.size()];
      for (int row = 0; row < results.length; row++) {
        results[row] = truths[row] == Ids.UNBOUND ? Ids.UNBOUND : truths[row] ^ 1;
      }
      return results;
    };
  }

  static Operation bound(Operation variable) {
    return rows -> {
      long[] ids = variable.evaluate(rows);
      long[] results = new long[rows.size()];
      for (int row = 0; row < results.length; row++) {
        results[row] = InlineLiterals.ofBoolean(ids[row] != Ids.UNBOUND);
      }
      return results;
    };
  }

  static Operation exists(Condition hasMatch) {
    return rows -> {
      long[] results = new long[rows.size()];
      Arrays.fill(results, InlineLiterals.FALSE);
      int[] passed = new int[rows.size()];
      int count = rows.size() == 0 ? 0 : hasMatch.select(rows.toBatch(), passed);
      for (int i = 0; i < count; i++) {
        results[passed[i]] = InlineLiterals.TRUE;
      }
      return results;
    };
  }

  /** Returns || if true decides, and && if false does. What decides also wins over an error. */
  static Operation connect(Arena arena, long decisive, List<Operation> truths) {
    return rows -> {
      long[] results = new long[rows.size()];
      Arrays.fill(results, decisive ^ 1);
      int[] open = all(rows);
      int count = open.length;
      for (int next = 0; next < truths.size() && count > 0; next++) {
        arena.tick();
        long[] values = truths.get(next).evaluate(rows.narrow(open, count));
        int left = 0;
        for (int i = 0; i < count; i++) {
          int row = open[i];
          results[row] = values[i] == (decisive ^ 1) ? results[row] : values[i];
          open[left] = row;
          left += values[i] == decisive ? 0 : 1;
        }
        count = left;
      }
      return results;
    };
  }

  static Operation coalesce(Operation[] choices) {
    return rows -> {
      long[] results = new long[rows.size()];
      int[] open = all(rows);
      int count = open.length;
      for (int next = 0; next < choices.length && count > 0; next++) {
        long[] values = choices[next].evaluate(rows.narrow(open, count));
        int left = 0;
        for (int i = 0; i < count; i++) {
          results[open[i]] = values[i];
          open[left] = open[i];
          left += values[i] == Ids.UNBOUND ? 1 : 0;
        }
        count = left;
      }
      return results;
    };
  }

  static Operation choose(Operation truth, Operation ifTrue, Operation ifFalse) {
    return rows -> {
      long[] truths = truth.evaluate(rows);
      long[] results = new long[rows.size()];
      branch(rows, truths, InlineLiterals.TRUE, ifTrue, results);
      branch(rows, truths, InlineLiterals.FALSE, ifFalse, results);
      return results;
    };
  }

  private static void branch(
      Selection rows, long[] truths, long wanted, Operation branch, long[] results) {
    int[] taken = new int[rows.size()];
    int count = indexesOf(wanted, truths, rows.size(), taken);
    if (count > 0) {
      long[] values = branch.evaluate(rows.narrow(taken, count));
      for (int i = 0; i < count; i++) {
        results[taken[i]] = values[i];
      }
    }
  }

  /** Writes where an id occurs among the first {@code size}, and returns how often it does. */
  static int indexesOf(long wanted, long[] ids, int size, int[] indexes) {
    int count = 0;
    for (int row = 0; row < size; row++) {
      indexes[count] = row;
      count += ids[row] == wanted ? 1 : 0;
    }
    return count;
  }

  private static int[] all(Selection rows) {
    int[] indexes = new int[rows.size()];
    for (int row = 0; row < indexes.length; row++) {
      indexes[row] = row;
    }
    return indexes;
  }
}
