package io.cairn.reasoner.internal.compile;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.Traverser;
import java.util.Set;

/** A graph of inclusions, which may have cycles. */
final class Hierarchy<T> {
  private final SetMultimap<T, T> direct = HashMultimap.create();

  void add(T sub, T sup) {
    direct.put(sub, sup);
  }

  /** Returns all that {@code start} is included in, itself too. */
  Set<T> above(T start) {
    return ImmutableSet.copyOf(Traverser.<T>forGraph(direct::get).breadthFirst(start));
  }
}
