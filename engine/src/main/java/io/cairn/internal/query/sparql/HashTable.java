package io.cairn.internal.query.sparql;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterators;
import com.google.common.collect.ListMultimap;
import io.cairn.internal.facts.ReadContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/** The solutions of an operand that has to be evaluated on its own, ready to be joined. */
final class HashTable {
  private final List<Binding> rows = new ArrayList<>();
  private final List<Var> always;
  private final List<Var> sometimes;
  private final ReadContext reading;

  /** An index for each set of variables that a row has come with. */
  private final Map<List<Var>, ListMultimap<List<@Nullable Object>, Binding>> indexes =
      new HashMap<>();

  HashTable(Iterator<Binding> solutions, ReadContext reading) {
    this.reading = reading;
    Set<Var> variables = new LinkedHashSet<>();
    solutions.forEachRemaining(
        row -> {
          reading.tick();
          rows.add(row);
          row.vars().forEachRemaining(variables::add);
        });
    Map<Boolean, List<Var>> bound =
        variables.stream()
            .collect(Collectors.partitioningBy(v -> rows.stream().allMatch(r -> r.contains(v))));
    this.always = requireNonNull(bound.get(true));
    this.sometimes = requireNonNull(bound.get(false));
  }

  /** Returns the solutions that are compatible with a row. */
  Iterator<Binding> matches(Binding row) {
    reading.tick();
    List<Var> shared = always.stream().filter(row::contains).toList();
    List<Binding> candidates = indexes.computeIfAbsent(shared, this::index).get(keys(row, shared));
    return Iterators.filter(candidates.iterator(), other -> agree(row, requireNonNull(other)));
  }

  private ListMultimap<List<@Nullable Object>, Binding> index(List<Var> variables) {
    ListMultimap<List<@Nullable Object>, Binding> index = ArrayListMultimap.create(rows.size(), 1);
    for (Binding row : rows) {
      reading.tick();
      index.put(keys(row, variables), row);
    }
    return index;
  }

  private List<@Nullable Object> keys(Binding row, List<Var> variables) {
    return Bindings.keys(row, variables, reading.dictionary());
  }

  private boolean agree(Binding row, Binding other) {
    reading.tick();
    for (Var variable : sometimes) {
      if (row.contains(variable)
          && other.contains(variable)
          && !row.get(variable).equals(other.get(variable))) {
        return false;
      }
    }
    return true;
  }
}
