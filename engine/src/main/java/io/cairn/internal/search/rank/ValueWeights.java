package io.cairn.internal.search.rank;

import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.ValueFilter;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.NodeFactory;

/**
 * What each value of a document counts for: by the query's filter, and by the weight of its
 * property.
 */
final class ValueWeights {
  private final ReadContext reading;
  private final ValueFilter filter;
  private final VocabularyNames names;
  private final AssertedFacts asserted;
  private final Map<Integer, Double> byRelation = new HashMap<>();
  private final boolean uniform;
  private final double greatest;

  private long key = Keys.ABSENT;
  private List<Literal> values = List.of();

  ValueWeights(ReadContext reading, ValueFilter filter) {
    this.reading = reading;
    this.filter = filter;
    this.names = new VocabularyNames(reading);
    this.asserted = new AssertedFacts(reading, filter.scope());
    Map<String, Double> weights = reading.view().manifest().ranking().weights();
    // Sums of such fractions are exact, whatever the order of an index's relations.
    weights.forEach(
        (iri, weight) ->
            byRelation.put(
                reading.dictionary().number(NodeFactory.createURI(iri)),
                Math.rint(weight * 1024) / 1024));
    this.greatest = byRelation.values().stream().reduce(1.0, Math::max);
    this.uniform =
        filter.acceptsAll(reading.view())
            && byRelation.keySet().stream()
                .allMatch(relation -> reading.view().relation(relation).literals() == 0);
  }

  /**
   * Tells whether every value counts once, so that frequencies say all and no record need be read.
   */
  boolean areUniform() {
    return uniform;
  }

  /** Returns the greatest weight, which is at least 1. */
  double greatest() {
    return greatest;
  }

  double of(int relation) {
    return byRelation.getOrDefault(relation, 1.0);
  }

  /** Returns the weight of a value of a document. Those beyond its literals are its local name. */
  double of(long document, int value) {
    if (value < valuesOf(document).size()) {
      return filter.accepts(values.get(value)) ? of(values.get(value).relation()) : 0;
    }
    return filter.acceptsLocalName() && asserted.occurs(Keys.number(document)) ? 1 : 0;
  }

  boolean isName(long document, int value) {
    return value >= valuesOf(document).size() || isName(values.get(value).relation());
  }

  boolean isName(int relation) {
    return names.isName(relation);
  }

  private List<Literal> valuesOf(long document) {
    if (document != key) {
      values = reading.records().indexedBy(document);
      key = document;
    }
    return values;
  }
}
