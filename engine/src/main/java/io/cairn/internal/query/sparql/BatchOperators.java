package io.cairn.internal.query.sparql;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import com.google.common.collect.Sets;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.query.eval.Numbered;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/**
 * OPTIONAL, EXISTS, MINUS and UNION, a batch of solutions at a time. Each row is tagged with its
 * place in the batch, and the whole batch goes through the other operand as one stream, which the
 * evaluator plans once and reduces set by set. Every operator keeps the order of its input, so the
 * tags come out sorted. Batches start small and grow, so that a limit stops the work early.
 */
final class BatchOperators {
  private static final int FIRST = 1 << 6;
  private static final int LAST = 1 << 14;

  /** After this many more matches of a row, starting anew is cheaper than reading past the rest. */
  private static final int MATCHES_SKIPPED = 1 << 10;

  /** Joins solutions with an operand, in their order. */
  interface Operand extends Function<OperatorInput, Iterator<Binding>> {}

  private final OperatorInput input;
  private final ReadContext reading;
  private final Var tag;
  private final Set<Var> variables;

  BatchOperators(OperatorInput input, ReadContext reading) {
    this.input = input;
    this.reading = reading;
    // Each enclosing batch adds its tag to the variables, so their count makes a new name.
    this.tag = Var.alloc("#" + input.variables().size());
    this.variables = Sets.union(input.variables(), Set.of(tag)).immutableCopy();
  }

  /** Returns each row's matches, or the row itself if it has none. */
  Iterator<Binding> optional(Operand operand) {
    return each(
        batch -> {
          PeekingIterator<Binding> matches = Iterators.peekingIterator(feed(batch, 0, operand));
          return new AbstractIterator<>() {
            private int unanswered;

            @Override
            protected @Nullable Binding computeNext() {
              int matched = matches.hasNext() ? placeOf(matches.peek()) : batch.size();
              if (unanswered < matched) {
                return batch.get(unanswered++);
              }
              unanswered = matched + 1;
              return matches.hasNext() ? matches.next() : endOfData();
            }
          };
        });
  }

  /** Returns the rows that have a match or, if none is {@code wanted}, the others. */
  Iterator<Binding> having(Operand operand, boolean wanted) {
    return each(
        batch -> {
          BitSet matched = new BitSet();
          for (int from = 0, size = batch.size(); from < batch.size(); ) {
            int to = Math.min(batch.size(), from + size);
            int reached = mark(batch.subList(0, to), from, operand, matched);
            size = reached < to ? 1 : Math.min(LAST, size + size);
            from = reached;
          }
          return IntStream.range(0, batch.size())
              .filter(place -> matched.get(place) == wanted)
              .mapToObj(batch::get)
              .iterator();
        });
  }

  /** Marks the rows that match, until one has too many matches, and returns how far it came. */
  private int mark(List<Binding> batch, int from, Operand operand, BitSet matched) {
    int repeats = 0;
    for (Iterator<Binding> matches = feed(batch, from, operand); matches.hasNext(); ) {
      int place = placeOf(matches.next());
      repeats = matched.get(place) ? repeats + 1 : 0;
      matched.set(place);
      if (repeats == MATCHES_SKIPPED || place == batch.size() - 1) {
        return place + 1;
      }
    }
    return batch.size();
  }

  Iterator<Binding> union(List<Operand> branches) {
    return each(
        batch ->
            Iterators.mergeSorted(
                branches.stream().map(branch -> feed(batch, 0, branch)).toList(),
                Comparator.comparingInt(this::placeOf)));
  }

  private Iterator<Binding> feed(List<Binding> batch, int from, Operand operand) {
    Iterator<Binding> rows =
        IntStream.range(from, batch.size())
            .mapToObj(place -> Bindings.tagged(batch.get(place), tag, place))
            .iterator();
    return operand.apply(new OperatorInput(rows, variables, false));
  }

  private int placeOf(@Nullable Binding match) {
    return Numbered.of(match, tag);
  }

  private Iterator<Binding> each(Function<List<Binding>, Iterator<Binding>> work) {
    return Iterators.concat(
        new AbstractIterator<Iterator<Binding>>() {
          private int size = FIRST;

          @Override
          protected @Nullable Iterator<Binding> computeNext() {
            List<Binding> batch = new ArrayList<>();
            while (batch.size() < size && input.rows().hasNext()) {
              reading.tick();
              batch.add(input.rows().next());
            }
            size = Math.min(LAST, 16 * size);
            return batch.isEmpty() ? endOfData() : work.apply(batch);
          }
        });
  }
}
