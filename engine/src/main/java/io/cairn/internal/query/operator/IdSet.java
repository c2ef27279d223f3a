package io.cairn.internal.query.operator;

import io.cairn.internal.rdf.value.IdList;
import io.cairn.internal.rdf.value.Ids;
import java.util.LinkedHashSet;
import java.util.Set;
import org.roaringbitmap.RoaringBitmap;

/** A set of canonical ids, most of which are individuals. */
final class IdSet {
  private final RoaringBitmap individuals = new RoaringBitmap();
  private Set<Long> others = Set.of();

  boolean add(long id) {
    if (Ids.isIndividual(id)) {
      return individuals.checkedAdd((int) id);
    }
    others = others.isEmpty() ? new LinkedHashSet<>() : others;
    return others.add(id);
  }

  void addAll(RoaringBitmap more) {
    individuals.or(more);
  }

  boolean contains(long id) {
    return Ids.isIndividual(id) ? individuals.contains((int) id) : others.contains(id);
  }

  IdList toList() {
    IdList ids = new IdList(individuals.getCardinality() + others.size());
    individuals.forEach((int individual) -> ids.add(individual));
    others.forEach(ids::add);
    return ids;
  }
}
