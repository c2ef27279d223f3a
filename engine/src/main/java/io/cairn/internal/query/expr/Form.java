package io.cairn.internal.query.expr;

import io.cairn.internal.rdf.value.Ids;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/**
 * How Cairn itself computes a function whose arguments are all evaluated first. Either step may
 * pass a row on: the first to the second, and the second to Jena.
 */
interface Form {
  /** The result of a row that is passed on. It is no id. */
  long PASS = -1;

  /** A function that is left to Jena. */
  Form NONE = (arguments, row) -> PASS;

  /** Writes the results that take a few instructions, and {@link #PASS} for the other rows. */
  default void quickly(long[][] arguments, long[] results) {
    Arrays.fill(results, PASS);
  }

  /** Returns the result of one row, whose arguments are all bound. */
  long slowly(long[][] arguments, int row);

  /** Returns a form of one argument, whose steps see only bound ids. */
  static Form unary(LongUnaryOperator quick, LongUnaryOperator slow) {
    return new Form() {
      @Override
      public void quickly(long[][] arguments, long[] results) {
        long[] ids = arguments[0];
        for (int row = 0; row < results.length; row++) {
          results[row] = ids[row] == Ids.UNBOUND ? Ids.UNBOUND : quick.applyAsLong(ids[row]);
        }
      }

      @Override
      public long slowly(long[][] arguments, int row) {
        return slow.applyAsLong(arguments[0][row]);
      }
    };
  }
}
