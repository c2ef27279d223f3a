package io.cairn.internal.query.eval;

import java.util.BitSet;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.jspecify.annotations.Nullable;

/** The values of a pattern's variables, by slot. All steps of one pipeline write the same row. */
final class Row {
  /** The value of a slot that holds a literal, which has no number. */
  static final int LITERAL = -2;

  final int[] values;
  final @Nullable Node[] literals;

  /** The solution that this row extends. */
  Binding origin = BindingFactory.root();

  Row(int slots) {
    values = new int[slots];
    literals = new Node[slots];
  }

  /** Returns the slots in a set, ascending. */
  static int[] slots(BitSet set) {
    int[] slots = new int[set.cardinality()];
    for (int i = 0, slot = -1; i < slots.length; i++) {
      slot = set.nextSetBit(slot + 1);
      slots[i] = slot;
    }
    return slots;
  }

  Node literal(int slot) {
    return Objects.requireNonNull(literals[slot]);
  }

  void setLiteral(int slot, Node literal) {
    values[slot] = LITERAL;
    literals[slot] = literal;
  }
}
