package io.cairn.internal.search.connect;

import com.google.common.collect.Lists;
import io.cairn.Bound;
import io.cairn.internal.facts.AssertedFacts;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.eval.TreeEvaluator;
import io.cairn.internal.search.connect.ShortestPaths.Way;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.roaringbitmap.RoaringBitmap;

/**
 * Finds the best connections between keywords. A shortest-path search spreads from the matches of
 * each; an individual that all have reached is the root of an answer, whose cost is the sum of
 * their cheapest ways to it, with its own cost unless a keyword matches there. The searches stop
 * once nothing that they could still find would be among the best.
 */
public final class Connector {
  /**
   * A root with its ways.
   *
   * @param links those into its individuals, by which the best known wins a tie
   */
  private record Meeting(int root, int cost, long links, List<Way> ways) {}

  private final Facts facts;
  private final Facts asserted;
  private final NodeCosts nodeCosts;
  private final WalkBudget budget;
  private final List<ShortestPaths> searches = new ArrayList<>();

  public Connector(TreeEvaluator evaluator, List<TextConcept> keywords, WalkBudget budget) {
    this.facts = evaluator.facts();
    this.asserted = new AssertedFacts(facts.reading(), facts.scope());
    this.nodeCosts = new NodeCosts(facts);
    this.budget = budget;
    int most = (int) Math.max(1, budget.left() / keywords.size());
    keywords.forEach(
        text ->
            searches.add(
                new ShortestPaths(
                    facts, new KeywordMatches(evaluator, text), nodeCosts, budget, most)));
  }

  /** Tells whether the keyword at an index matches anything. */
  public boolean matches(int keyword) {
    return !searches.get(keyword).ways().isEmpty();
  }

  /** Returns the best answers whose keywords are within {@code depth} links of their root. */
  public List<Subgraph> best(int limit, int depth) {
    if (limit == 0 || searches.stream().anyMatch(search -> search.ways().isEmpty())) {
      return List.of();
    }
    List<Subgraph> best = answers(limit);
    int least = searches.stream().mapToInt(search -> search.leastCost).sum();
    for (boolean affordable = searches.size() > 1; affordable; best = answers(limit)) {
      int worst = best.size() < limit ? Integer.MAX_VALUE : best.get(limit - 1).cost();
      List<ShortestPaths> promising =
          searches.stream()
              .filter(search -> search.frontierSize() > 0)
              .filter(search -> search.nextCost() + least - search.leastCost <= worst)
              .toList();
      Optional<ShortestPaths> next =
          promising.stream()
              .filter(search -> search.depth() < depth)
              .min(Comparator.comparingInt(ShortestPaths::frontierSize));
      if (next.isEmpty()) {
        if (!promising.isEmpty() && mayLieBeyond(depth, worst - least)) {
          budget.note(Bound.DEPTH);
        }
        break;
      }
      affordable = next.get().step();
    }
    return best.stream().map(this::nonEmpty).toList();
  }

  /**
   * Tells whether a subgraph with no root within a depth could be worth its links. Two of its
   * keywords are more than twice that depth apart, so the searches of both have further to go.
   */
  private boolean mayLieBeyond(int depth, int costOfLinks) {
    return (2 * depth + 1) * KeywordMatches.LINK <= costOfLinks
        && searches.stream().filter(search -> search.frontierSize() > 0).count() > 1;
  }

  private List<Subgraph> answers(int limit) {
    ShortestPaths smallest =
        Collections.min(searches, Comparator.comparingInt(search -> search.ways().size()));
    PriorityQueue<Meeting> all =
        new PriorityQueue<>(
            Comparator.comparingInt(Meeting::cost)
                .thenComparingLong(meeting -> -meeting.links)
                .thenComparing(Meeting::root, smallest::compareTerms));
    for (int root : smallest.ways().keySet()) {
      facts.reading().tick();
      List<Way> ways = new ArrayList<>(searches.size());
      int cost = 0;
      for (ShortestPaths search : searches) {
        Way way = search.ways().get(root);
        if (way == null) {
          break;
        }
        ways.add(way);
        cost += way.cost();
      }
      if (ways.size() == searches.size() && !isDeadEnd(ways)) {
        boolean passed = ways.stream().allMatch(way -> way.previous() != null);
        all.add(new Meeting(root, cost + (passed ? nodeCosts.of(root) : 0), links(ways), ways));
      }
    }
    List<Subgraph> best = new ArrayList<>();
    List<RoaringBitmap> taken = new ArrayList<>();
    while (best.size() < limit && !all.isEmpty()) {
      facts.reading().tick();
      Subgraph answer = subgraph(all.remove());
      RoaringBitmap individuals = individuals(answer);
      // What only adds to a better answer tells nothing new.
      if (taken.stream().noneMatch(individuals::contains)) {
        taken.add(individuals);
        best.add(answer);
      }
    }
    return best;
  }

  private long links(List<Way> ways) {
    return ways.stream()
        .flatMap(way -> steps(way).stream())
        .mapToInt(Way::individual)
        .distinct()
        .mapToLong(nodeCosts::links)
        .sum();
  }

  /** A root that all ways enter from the same individual adds nothing to that one's answer. */
  private static boolean isDeadEnd(List<Way> ways) {
    Way first = ways.get(0).previous();
    return first != null
        && ways.stream()
            .map(Way::previous)
            .allMatch(way -> way != null && way.individual() == first.individual());
  }

  /** Returns the individuals of an answer under all their names. */
  private RoaringBitmap individuals(Subgraph answer) {
    Set<Node> terms = new HashSet<>(answer.matches());
    answer.triples().forEach(t -> terms.addAll(List.of(t.getSubject(), t.getObject())));
    terms.removeIf(Node::isLiteral);
    RoaringBitmap individuals = new RoaringBitmap();
    terms.forEach(term -> individuals.add(facts.reading().dictionary().number(term)));
    return facts.withAliases(Extent.of(individuals)).all();
  }

  /** Returns the steps of a way, from the match to the root. */
  private static List<Way> steps(Way last) {
    return Lists.reverse(Stream.iterate(last, Objects::nonNull, Way::previous).toList());
  }

  private Subgraph subgraph(Meeting meeting) {
    Dictionary dictionary = facts.reading().dictionary();
    Set<Triple> triples = new LinkedHashSet<>();
    Set<Node> near = new HashSet<>();
    List<Integer> matches = new ArrayList<>();
    for (Way way : meeting.ways) {
      matches.add(steps(way).get(0).individual());
      for (Way step : steps(way)) {
        int to = step.individual();
        near.add(dictionary.node(to));
        if (step.previous() != null) {
          int from = step.previous().individual();
          int relation = Keys.relationOf(step.list());
          triples.add(
              Keys.holdsObjects(step.list()) ? link(to, relation, from) : link(from, relation, to));
        }
      }
    }
    for (int i = 0; i < searches.size(); i++) {
      triples.addAll(searches.get(i).matches.evidence(matches.get(i), triples, near));
    }
    return new Subgraph(
        meeting.cost, List.copyOf(triples), matches.stream().map(dictionary::node).toList());
  }

  /** Shows an inferred link by an asserted one between the same two, which says more. */
  private Triple link(int subject, int relation, int object) {
    if (asserted.relation(relation).holds(subject, object)) {
      return triple(subject, relation, object);
    }
    return Stream.concat(assertedLinks(subject, object), assertedLinks(object, subject))
        .min(IncidentStatements.ORDER)
        .orElseGet(() -> triple(subject, relation, object));
  }

  private Stream<Triple> assertedLinks(int subject, int object) {
    return asserted.relationsFrom(subject).stream()
        .filter(relation -> asserted.relation(relation).holds(subject, object))
        .mapToObj(relation -> triple(subject, relation, object));
  }

  private Triple triple(int subject, int relation, int object) {
    Dictionary dictionary = facts.reading().dictionary();
    return Triple.create(
        dictionary.node(subject), dictionary.node(relation), dictionary.node(object));
  }

  /** Shows an individual whose local name has all the keywords by one of its statements. */
  private Subgraph nonEmpty(Subgraph answer) {
    if (!answer.triples().isEmpty()) {
      return answer;
    }
    int individual = facts.reading().dictionary().number(answer.matches().get(0));
    List<Triple> all = new ArrayList<>();
    for (int relation : facts.relationsFrom(individual)) {
      IncidentStatements.from(facts, individual, relation, all::add);
    }
    for (int relation : all.isEmpty() ? facts.relationsTo(individual) : new RoaringBitmap()) {
      IncidentStatements.to(facts, individual, relation, all::add);
    }
    Comparator<Triple> linksFirst =
        Comparator.comparing((Triple triple) -> triple.getObject().isLiteral())
            .thenComparing(IncidentStatements.ORDER);
    return new Subgraph(
        answer.cost(), all.stream().min(linksFirst).stream().toList(), answer.matches());
  }
}
