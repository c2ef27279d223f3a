package io.cairn.internal.facts.text;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Extents;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Neighbours;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.roaringbitmap.RoaringBitmap;

/**
 * The labels of SKOS-XL, which are nodes of their own: a concept points at one, and that has the
 * text. The concept is found, scored and shown as if the text were its own.
 */
public final class LabelNodes {
  /** The properties that lead from a concept to a label. */
  public static final ImmutableList<Node> PROPERTIES =
      Stream.of("prefLabel", "altLabel", "hiddenLabel")
          .map(name -> NodeFactory.createURI("http://www.w3.org/2008/05/skos-xl#" + name))
          .collect(toImmutableList());

  private final Map<Node, Relation> relations = new LinkedHashMap<>();

  public LabelNodes(ReadContext reading, Scope scope) {
    // A concept and its label may lie in different shards.
    IndexView view = reading.view();
    if (!view.isShard()) {
      int[] numbers =
          view.memo()
              .get(
                  LabelNodes.class,
                  view.version(),
                  int[].class,
                  () -> PROPERTIES.stream().mapToInt(reading.dictionary()::number).toArray(),
                  unused -> 0);
      for (int i = 0; i < numbers.length; i++) {
        if (numbers[i] != Keys.ABSENT && view.relation(numbers[i]).edges() > 0) {
          relations.put(PROPERTIES.get(i), new AssertedFacts(reading, scope).relation(numbers[i]));
        }
      }
    }
  }

  public boolean exist() {
    return !relations.isEmpty();
  }

  /** Adds to a set those that its members are labels of. */
  public Extent withOwners(Extent found) {
    List<Extent> parts = new ArrayList<>(List.of(found));
    relations.values().forEach(relation -> parts.add(Extents.some(relation, found)));
    return Extents.or(parts);
  }

  /** Adds to a set the labels of its members. */
  public RoaringBitmap withLabels(RoaringBitmap owners) {
    RoaringBitmap all = owners.clone();
    relations.values().forEach(relation -> all.or(relation.expand(owners)));
    return all;
  }

  /** Returns the labels of the members of a set. */
  public Extent labelsOf(Extent owners) {
    return Extents.or(
        relations.values().stream()
            .map(relation -> Extents.some(relation.inverse(), owners))
            .toList());
  }

  public boolean isLabel(int individual) {
    return relations.values().stream()
        .anyMatch(relation -> relation.inverse().targets(individual).size() > 0);
  }

  /** Visits an individual's labels, each with the property that leads to it. */
  public void forEachLabel(int individual, ObjIntConsumer<Node> visitor) {
    relations.forEach(
        (property, relation) -> {
          Neighbours labels = relation.targets(individual);
          for (int i = 0; i < labels.size(); i++) {
            visitor.accept(property, labels.get(i));
          }
        });
  }
}
