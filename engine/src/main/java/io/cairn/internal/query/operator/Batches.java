package io.cairn.internal.query.operator;

import io.cairn.internal.query.batch.Batch;
import java.util.Iterator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Batches that are made as they are asked for. None is empty. */
public interface Batches {
  Batches NONE = () -> null;

  /** Returns the next batch, or null at the end. It may not be called after that. */
  @Nullable Batch next();

  /** Returns one batch, or none if it is empty. */
  static Batches of(Batch only) {
    return new Batches() {
      private boolean isTaken = only.size() == 0;

      @Override
      public @Nullable Batch next() {
        Batch next = isTaken ? null : only;
        isTaken = true;
        return next;
      }
    };
  }

  /** Returns the batches of one source after another. */
  static Batches concat(Iterator<Batches> sources) {
    return new Batches() {
      private Batches current = NONE;

      @Override
      public @Nullable Batch next() {
        Batch next = current.next();
        while (next == null && sources.hasNext()) {
          current = sources.next();
          next = current.next();
        }
        return next;
      }
    };
  }

  /** Returns what an operator makes of each row of a batch by itself. */
  static Batches ofEachRow(Batch rows, Function<Batch, Batches> operator) {
    return concat(
        IntStream.range(0, rows.size())
            .mapToObj(row -> operator.apply(rows.slice(row, row + 1)))
            .iterator());
  }
}
