package io.cairn.internal.query.eval;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/** Copies of the slots that are bound in a row, to be put back later. */
final class RowBuffer {
  private static final long MAX_WEIGHT = 16 << 20;

  /** The bytes assumed for a solution from outside, whose terms are not looked at. */
  private static final int ORIGIN_WEIGHT = 1024;

  private final int[] slots;
  private final List<Binding> origins = new ArrayList<>();
  private long weight;
  private int[] values = {};
  private @Nullable Node[] literals = {};

  RowBuffer(int[] slots) {
    this.slots = slots;
  }

  int size() {
    return origins.size();
  }

  /** Tells whether the rows hold on to as much heap as a batch may. */
  boolean isHeavy() {
    return weight > MAX_WEIGHT;
  }

  void clear() {
    weight = 0;
    origins.clear();
  }

  void save(Row row) {
    int at = size() * slots.length;
    values = ArrayUtil.grow(values, at + slots.length);
    for (int slot : slots) {
      values[at] = row.values[slot];
      if (values[at] == Row.LITERAL) {
        literals = literals.length <= at ? Arrays.copyOf(literals, values.length) : literals;
        literals[at] = row.literals[slot];
        weight += 2L * row.literal(slot).getLiteralLexicalForm().length();
      }
      at++;
    }
    weight += row.origin.isEmpty() ? 0 : ORIGIN_WEIGHT;
    origins.add(row.origin);
  }

  void restore(int index, Row row) {
    int at = index * slots.length;
    for (int slot : slots) {
      row.values[slot] = values[at];
      if (values[at] == Row.LITERAL) {
        row.literals[slot] = literals[at];
      }
      at++;
    }
    row.origin = origins.get(index);
  }
}
