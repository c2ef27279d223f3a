package io.cairn.reasoner.internal.compile;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import java.util.Collection;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.semanticweb.owlapi.model.OWLAxiom;

/** The axioms that were not used in full, each once for each reason. */
public final class UnusedReport {
  private final SetMultimap<String, Object> axioms = HashMultimap.create();

  /** Visits every kind and axiom, in alphabetical order. */
  public void forEach(BiConsumer<String, String> visitor) {
    for (String kind : new TreeSet<>(axioms.keySet())) {
      axioms.get(kind).stream()
          .map(Object::toString)
          .sorted()
          .forEach(axiom -> visitor.accept(kind, axiom));
    }
  }

  void add(UnusedReason reason, OWLAxiom axiom) {
    axioms.put(reason.title, axiom);
  }

  void addUnparsed(String triple) {
    axioms.put(UnusedReason.UNPARSED.title, triple);
  }

  Map<String, Integer> counts() {
    return ImmutableMap.copyOf(Maps.transformValues(axioms.asMap(), Collection::size));
  }
}
