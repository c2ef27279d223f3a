package io.cairn.internal.query.watch;

import io.cairn.AnswerChange;
import io.cairn.internal.index.log.CommitId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.sparql.engine.binding.Binding;

/** Adds up how often each row comes and goes, in the order in which they are first met. */
final class NetRows<R> {
  private final Map<R, Integer> counts = new LinkedHashMap<>();

  void add(R row, int count) {
    counts.merge(row, count, Integer::sum);
  }

  /** Returns the net count of each row, which may be 0. It may be changed. */
  Map<R, Integer> counts() {
    return counts;
  }

  AnswerChange toChange(CommitId commit, AnswerChange.Kind kind, Function<R, Binding> binding) {
    List<Binding> added = new ArrayList<>();
    List<Binding> removed = new ArrayList<>();
    counts.forEach(
        (row, count) -> {
          if (count != 0) {
            (count > 0 ? added : removed)
                .addAll(Collections.nCopies(Math.abs(count), binding.apply(row)));
          }
        });
    return new AnswerChange(commit.commit(), commit.uuid(), kind, added, removed);
  }
}
