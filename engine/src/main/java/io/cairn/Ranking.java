package io.cairn;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import io.cairn.internal.index.format.RankingSettings;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.jspecify.annotations.Nullable;

/**
 * What the properties of an index count for in a search. It is committed with the data. Immutable.
 *
 * <pre>{@code
 * transaction.setRanking(snapshot.ranking().withName(nickname, true).withWeight(footnote, 0.2));
 * }</pre>
 */
public final class Ranking {
  private static final double GREATEST_WEIGHT = 100;

  final RankingSettings settings;

  Ranking(RankingSettings settings) {
    this.settings = settings;
  }

  /**
   * Returns the ranking of a new index: every property has the weight 1, and those with a local
   * name such as {@code label}, {@code name} or {@code title} give names.
   */
  public static Ranking standard() {
    return new Ranking(RankingSettings.STANDARD);
  }

  /**
   * Sets what a word counts for in a property's values, or in the names of what the property links
   * to. A word in a property of weight 0 still matches.
   *
   * @throws IllegalArgumentException unless the weight is from 0 to 100
   */
  public Ranking withWeight(Node property, double weight) {
    checkArgument(
        weight >= 0 && weight <= GREATEST_WEIGHT,
        "a weight lies between 0 and 100, but is %s",
        weight);
    return new Ranking(
        new RankingSettings(
            with(settings.weights(), property, weight == 1 ? null : weight), settings.names()));
  }

  /**
   * Sets whether a property's values are names. A change indexes those that have the property
   * again.
   */
  public Ranking withName(Node property, boolean isName) {
    return new Ranking(
        new RankingSettings(settings.weights(), with(settings.names(), property, isName)));
  }

  /** Returns the weights that are not 1, in the order of their IRIs. */
  public Map<Node, Double> weights() {
    return byNode(settings.weights());
  }

  /** Returns what {@link #withName} has set, in the order of the IRIs. */
  public Map<Node, Boolean> names() {
    return byNode(settings.names());
  }

  private static <V> Map<String, V> with(Map<String, V> map, Node property, @Nullable V value) {
    checkArgument(property.isURI(), "a property is an IRI, but this is %s", property);
    Map<String, V> changed = new HashMap<>(map);
    changed.compute(property.getURI(), (iri, old) -> value);
    return changed;
  }

  private static <V> Map<Node, V> byNode(Map<String, V> map) {
    return map.entrySet().stream()
        .collect(
            ImmutableMap.toImmutableMap(
                entry -> NodeFactory.createURI(entry.getKey()), Map.Entry::getValue));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ranking ranking && settings.equals(ranking.settings);
  }

  @Override
  public int hashCode() {
    return settings.hashCode();
  }

  @Override
  public String toString() {
    return "weights " + settings.weights() + ", names " + settings.names();
  }
}
