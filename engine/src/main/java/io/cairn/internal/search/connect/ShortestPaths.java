package io.cairn.internal.search.connect;

import static java.util.Objects.requireNonNull;

import io.cairn.Bound;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.TopK;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.index.store.Neighbours;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest way from one keyword to each individual within so many links, which it follows in
 * both directions. It leaves rdf:type alone, since sharing a class connects nothing.
 */
final class ShortestPaths {
  /**
   * A way to an individual.
   *
   * @param previous the way to the individual before it, or null if the keyword matches here
   * @param list the posting list that leads from there to here
   */
  record Way(int individual, int cost, @Nullable Way previous, int list) {}

  private final Facts facts;
  private final NodeCosts nodeCosts;
  private final WalkBudget budget;
  private final Map<Integer, Way> ways = new HashMap<>();

  /** The ways that the last step found or improved. */
  private Collection<Way> frontier;

  private int depth;
  private int frontierCost;

  final KeywordMatches matches;

  /** The cost of the best match. */
  final int leastCost;

  /** Starts at the {@code most} best matches. */
  ShortestPaths(
      Facts facts, KeywordMatches matches, NodeCosts nodeCosts, WalkBudget budget, int most) {
    this.nodeCosts = nodeCosts;
    this.facts = facts;
    this.matches = matches;
    this.budget = budget;
    int[] starts = IntStream.range(0, matches.members.length).toArray();
    if (starts.length > most) {
      budget.note(Bound.WORK);
      double[] merits = Arrays.stream(matches.costs).mapToDouble(cost -> -cost).toArray();
      starts = TopK.indexes(facts.reading(), matches.members, merits, most);
    }
    for (int i : starts) {
      ways.put(matches.members[i], new Way(matches.members[i], matches.costs[i], null, 0));
    }
    frontier = List.copyOf(ways.values());
    leastCost = cheapest(frontier);
    frontierCost = leastCost;
  }

  Map<Integer, Way> ways() {
    return ways;
  }

  int depth() {
    return depth;
  }

  int frontierSize() {
    return frontier.size();
  }

  /** Returns the least cost of any way that is still to be found. */
  int nextCost() {
    return frontierCost + KeywordMatches.LINK;
  }

  /** Follows one more link, and tells whether the work sufficed. */
  boolean step() {
    Map<Integer, Way> found = new HashMap<>();
    List<Way> cheapestFirst =
        frontier.stream()
            .sorted(Comparator.comparingInt(this::costBeyond).thenComparingInt(Way::individual))
            .toList();
    boolean complete = true;
    for (int i = 0; complete && i < cheapestFirst.size(); i++) {
      Way way = cheapestFirst.get(i);
      complete = follow(way, false, found) && follow(way, true, found);
    }
    ways.putAll(found);
    frontier = found.values();
    frontierCost = cheapest(frontier);
    depth++;
    return complete;
  }

  /** Returns the cost of a way with one more link. What was asked for has no cost of its own. */
  private int costBeyond(Way way) {
    return way.cost
        + KeywordMatches.LINK
        + (way.previous == null ? 0 : nodeCosts.of(way.individual));
  }

  private boolean follow(Way way, boolean backwards, Map<Integer, Way> found) {
    int from = way.individual;
    int cost = costBeyond(way);
    for (int number : backwards ? facts.relationsTo(from) : facts.relationsFrom(from)) {
      if (number == facts.reading().view().typeRelation()) {
        continue;
      }
      Relation relation = facts.relation(number);
      Neighbours next = (backwards ? relation.inverse() : relation).targets(from);
      int list = backwards ? Keys.objects(number) : Keys.subjects(number);
      for (int i = 0; i < next.size(); i++) {
        if (!budget.spend()) {
          return false;
        }
        Way known = ways.get(next.get(i));
        if (known == null || cost < known.cost) {
          found.merge(next.get(i), new Way(next.get(i), cost, way, list), this::better);
        }
      }
    }
    return true;
  }

  /** Breaks ties by links, as a search does, and then by terms rather than by their numbers. */
  private Way better(Way one, Way other) {
    int order = Integer.compare(one.cost, other.cost);
    int from = requireNonNull(one.previous).individual;
    int otherFrom = requireNonNull(other.previous).individual;
    if (order == 0) {
      order = Long.compare(nodeCosts.links(otherFrom), nodeCosts.links(from));
    }
    if (order == 0) {
      order = compareTerms(from, otherFrom);
    }
    if (order == 0) {
      order = compareTerms(Keys.relationOf(one.list), Keys.relationOf(other.list));
    }
    return order <= 0 ? one : other;
  }

  int compareTerms(int one, int other) {
    Dictionary dictionary = facts.reading().dictionary();
    return Arrays.compareUnsigned(dictionary.term(one), dictionary.term(other));
  }

  private static int cheapest(Collection<Way> ways) {
    return ways.stream().mapToInt(Way::cost).min().orElse(0);
  }
}
