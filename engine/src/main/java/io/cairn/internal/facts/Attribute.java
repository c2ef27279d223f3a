package io.cairn.internal.facts;

import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.rdf.value.IdList;
import org.apache.jena.graph.Node;

/** The statements of a relation whose objects are literals. */
public interface Attribute {
  /** Returns about how many there are; 0 only if there is none. */
  long size();

  /** Returns a subject's literals, each once. */
  Iterable<Node> values(int subject);

  /**
   * Appends the ids of a subject's literals, each once. Subjects in ascending order are fastest.
   */
  default void ids(int subject, Terms terms, IdList into) {
    values(subject).forEach(literal -> into.add(terms.id(literal)));
  }

  /** Is to {@link #ids} what {@link Relation#readRun} is to {@link Relation#ids}. */
  default int readRun(long[] subjects, int from, int to, IdList into, int[] ends) {
    return from;
  }

  boolean holds(int subject, Node literal);

  /** Returns those that have a literal. */
  Extent subjects();

  /** Returns those that have exactly this literal. */
  Extent subjects(Node literal);

  /** Returns at least those with a number, or a date, between two points, and perhaps others. */
  Extent subjectsAround(RangePoint low, RangePoint high);
}
