package io.cairn.internal.query.expr;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.apache.jena.sparql.expr.Expr;
import org.jspecify.annotations.Nullable;

/** An operation with one result for all rows, which is worked out when it is first needed. */
final class Constant implements Operation {
  private static final long[] NONE = {};

  private final Arena arena;
  private final Expr source;
  private @Nullable LongSupplier pending;
  private long id;
  private long[] column = NONE;

  Constant(Arena arena, Expr source, LongSupplier id) {
    this.arena = arena;
    this.source = source;
    this.pending = id;
  }

  /** Returns the expression that this stands for. */
  Expr source() {
    return source;
  }

  long id() {
    if (pending != null) {
      id = arena.pin(pending.getAsLong());
      pending = null;
    }
    return id;
  }

  @Override
  public long[] evaluate(Selection rows) {
    if (column.length < rows.size()) {
      column = new long[rows.size()];
      Arrays.fill(column, id());
    }
    return column;
  }
}
