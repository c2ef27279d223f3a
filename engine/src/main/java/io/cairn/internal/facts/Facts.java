package io.cairn.internal.facts;

import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/**
 * The statements in one scope, as sets and relations of numbers. This is all that the evaluator
 * knows of the index. For one thread at a time.
 *
 * <p>The methods that list relations may name some that turn out to have nothing.
 */
public interface Facts {
  ReadContext reading();

  /** Returns the statements of a relation between individuals, from subject to object. */
  Relation relation(int relation);

  Attribute attribute(int relation);

  /** Returns the members of a concept. */
  Extent concept(int concept);

  /** Returns all subjects and objects but the literals. */
  Extent individuals();

  /** Lifts a set that was found by the individuals' own text to all that count as the same. */
  Extent withAliases(Extent found);

  Scope scope();

  RoaringBitmap relations();

  RoaringBitmap relationsFrom(int subject);

  RoaringBitmap relationsTo(int object);

  RoaringBitmap relationsTo(Node literal);
}
