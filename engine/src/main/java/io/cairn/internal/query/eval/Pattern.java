package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Facts;
import io.cairn.internal.index.format.Keys;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;

/** A triple pattern whose terms have been looked up. */
record Pattern(Term subject, Term predicate, Term object, Triple triple) {
  /**
   * A place in a pattern.
   *
   * @param slot the variable's slot, or -1 for a constant
   * @param number a constant's number: {@link Row#LITERAL} for a literal, or {@link Keys#ABSENT}
   */
  record Term(int slot, int number, Node node) {
    boolean isVariable() {
      return slot >= 0;
    }

    int value(Row row) {
      return isVariable() ? row.values[slot] : number;
    }

    Node literal(Row row) {
      return isVariable() ? row.literal(slot) : node;
    }
  }

  List<Term> terms() {
    return List.of(subject, predicate, object);
  }

  /** Tells whether the statement that a row makes of this pattern holds. */
  boolean holds(Facts facts, Row row) {
    int relation = predicate.value(row);
    return object.value(row) == Row.LITERAL
        ? facts.attribute(relation).holds(subject.value(row), object.literal(row))
        : facts.relation(relation).holds(subject.value(row), object.value(row));
  }
}
