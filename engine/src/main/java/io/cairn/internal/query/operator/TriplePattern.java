package io.cairn.internal.query.operator;

import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.query.expr.Condition;
import io.cairn.internal.rdf.value.Ids;
import java.util.BitSet;
import org.apache.jena.graph.Triple;

/** A triple pattern whose terms have been looked up. */
public record TriplePattern(Place subject, Place predicate, Place object, Triple triple) {
  /** Adds the slots of the variables to a set. */
  public void addSlotsTo(BitSet slots) {
    for (Place place : new Place[] {subject, predicate, object}) {
      if (place.isVariable()) {
        slots.set(place.slot());
      }
    }
  }

  public boolean isKnown(BitSet bound) {
    return subject.isKnown(bound) && predicate.isKnown(bound) && object.isKnown(bound);
  }

  /** Tells whether the statement that a row makes of this pattern holds. */
  boolean holds(Facts facts, Terms terms, Batch rows, int row) {
    return holds(
        facts,
        terms,
        (int) subject.value(rows, row),
        (int) predicate.value(rows, row),
        object.value(rows, row));
  }

  static boolean holds(Facts facts, Terms terms, int subject, int relation, long object) {
    if (Ids.isIndividual(object)) {
      return facts.relation(relation).holds(subject, (int) object);
    }
    return terms.isLiteral(object) && facts.attribute(relation).holds(subject, terms.node(object));
  }

  /** Returns the condition that the pattern holds, for rows that bind all its variables. */
  public Condition check(Facts facts, Terms terms) {
    return (rows, passed) -> {
      int count = 0;
      for (int row = 0; row < rows.size(); row++) {
        terms.reading().tick();
        passed[count] = row;
        count += holds(facts, terms, rows, row) ? 1 : 0;
      }
      return count;
    };
  }
}
