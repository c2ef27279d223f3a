package io.cairn.internal.query.sparql;

import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.roaringbitmap.RoaringBitmap;

/**
 * A set of terms. Its elements are {@linkplain Bindings#key keys}.
 *
 * @param others the literals, and any terms that the index does not have
 */
record TermSet(RoaringBitmap numbers, Set<Node> others) {
  TermSet() {
    this(new RoaringBitmap(), new LinkedHashSet<>());
  }

  boolean add(Object key) {
    return key instanceof Integer number ? numbers.checkedAdd(number) : others.add((Node) key);
  }

  void addAll(TermSet more) {
    numbers.or(more.numbers);
    others.addAll(more.others);
  }

  boolean contains(Object key) {
    return key instanceof Integer number ? numbers.contains(number) : others.contains((Node) key);
  }

  TermSet minus(TermSet known) {
    return new TermSet(
        RoaringBitmap.andNot(numbers, known.numbers),
        new LinkedHashSet<>(Sets.difference(others, known.others)));
  }

  long size() {
    return numbers.getLongCardinality() + others.size();
  }

  Iterator<Object> keys() {
    return Iterators.concat(numbers.iterator(), others.iterator());
  }
}
