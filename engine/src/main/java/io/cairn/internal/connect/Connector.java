package io.cairn.internal.connect;

import com.google.common.collect.Lists;
import io.cairn.Bound;
import io.cairn.internal.connect.Wave.Way;
import io.cairn.internal.eval.TreeEvaluator;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.format.Keys;
import io.cairn.internal.search.TextConcept;
import io.cairn.internal.store.Dictionary;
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
 * Finds the best connections between keywords. A wave spreads from the matches of each; an
 * individual that all have reached is the root of an answer, whose cost is the sum of their
 * cheapest ways to it. The waves stop once nothing that they could still find would be among the
 * best.
 */
public final class Connector {
  private record Meeting(int root, int cost, List<Way> ways) {}

  private final Facts facts;
  private final Budget budget;
  private final List<Wave> waves = new ArrayList<>();

  public Connector(TreeEvaluator evaluator, List<TextConcept> keywords, Budget budget) {
    this.facts = evaluator.facts();
    this.budget = budget;
    int most = (int) Math.max(1, budget.left() / keywords.size());
    keywords.forEach(
        text -> waves.add(new Wave(facts, new Anchors(evaluator, text), budget, most)));
  }

  /** Tells whether the keyword at an index matches anything. */
  public boolean matches(int keyword) {
    return !waves.get(keyword).ways().isEmpty();
  }

  /** Returns the best answers whose keywords are within {@code depth} links of their root. */
  public List<Subgraph> best(int limit, int depth) {
    if (limit == 0 || waves.stream().anyMatch(wave -> wave.ways().isEmpty())) {
      return List.of();
    }
    List<Subgraph> best = answers(limit);
    int least = waves.stream().mapToInt(wave -> wave.leastCost).sum();
    for (boolean affordable = waves.size() > 1; affordable; best = answers(limit)) {
      int worst = best.size() < limit ? Integer.MAX_VALUE : best.get(limit - 1).cost();
      List<Wave> promising =
          waves.stream()
              .filter(wave -> wave.frontierSize() > 0)
              .filter(wave -> wave.nextCost() + least - wave.leastCost <= worst)
              .toList();
      Optional<Wave> next =
          promising.stream()
              .filter(wave -> wave.depth() < depth)
              .min(Comparator.comparingInt(Wave::frontierSize));
      if (next.isEmpty()) {
        promising.forEach(wave -> budget.note(Bound.DEPTH));
        break;
      }
      affordable = next.get().step();
    }
    return best.stream().map(this::nonEmpty).toList();
  }

  private List<Subgraph> answers(int limit) {
    Wave smallest = Collections.min(waves, Comparator.comparingInt(wave -> wave.ways().size()));
    PriorityQueue<Meeting> all =
        new PriorityQueue<>(
            Comparator.comparingInt(Meeting::cost)
                .thenComparing(Meeting::root, smallest::compareTerms));
    for (int root : smallest.ways().keySet()) {
      facts.reading().tick();
      List<Way> ways = new ArrayList<>(waves.size());
      int cost = 0;
      for (Wave wave : waves) {
        Way way = wave.ways().get(root);
        if (way == null) {
          break;
        }
        ways.add(way);
        cost += way.cost();
      }
      if (ways.size() == waves.size() && !isDeadEnd(ways)) {
        all.add(new Meeting(root, cost, ways));
      }
    }
    List<Subgraph> best = new ArrayList<>();
    List<Set<Node>> taken = new ArrayList<>();
    while (best.size() < limit && !all.isEmpty()) {
      facts.reading().tick();
      Subgraph answer = subgraph(all.remove());
      Set<Node> individuals = individuals(answer);
      // What only adds to a better answer tells nothing new.
      if (taken.stream().noneMatch(individuals::containsAll)) {
        taken.add(individuals);
        best.add(answer);
      }
    }
    return best;
  }

  /** A root that all ways enter from the same individual adds nothing to that one's answer. */
  private static boolean isDeadEnd(List<Way> ways) {
    Way first = ways.get(0).previous();
    return first != null
        && ways.stream()
            .map(Way::previous)
            .allMatch(way -> way != null && way.individual() == first.individual());
  }

  private static Set<Node> individuals(Subgraph answer) {
    Set<Node> individuals = new HashSet<>(answer.matches());
    answer.triples().forEach(t -> individuals.addAll(List.of(t.getSubject(), t.getObject())));
    individuals.removeIf(Node::isLiteral);
    return individuals;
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
        Node to = dictionary.node(step.individual());
        near.add(to);
        if (step.previous() != null) {
          Node from = dictionary.node(step.previous().individual());
          Node relation = dictionary.node(Keys.relationOf(step.list()));
          triples.add(
              Keys.holdsObjects(step.list())
                  ? Triple.create(to, relation, from)
                  : Triple.create(from, relation, to));
        }
      }
    }
    for (int i = 0; i < waves.size(); i++) {
      triples.addAll(waves.get(i).anchors.evidence(matches.get(i), triples, near));
    }
    return new Subgraph(
        meeting.cost, List.copyOf(triples), matches.stream().map(dictionary::node).toList());
  }

  /** Shows an individual whose local name has all the keywords by one of its statements. */
  private Subgraph nonEmpty(Subgraph answer) {
    if (!answer.triples().isEmpty()) {
      return answer;
    }
    int individual = facts.reading().dictionary().number(answer.matches().get(0));
    List<Triple> all = new ArrayList<>();
    for (int relation : facts.relationsFrom(individual)) {
      Statements.from(facts, individual, relation, all::add);
    }
    for (int relation : all.isEmpty() ? facts.relationsTo(individual) : new RoaringBitmap()) {
      Statements.to(facts, individual, relation, all::add);
    }
    Comparator<Triple> linksFirst =
        Comparator.comparing((Triple triple) -> triple.getObject().isLiteral())
            .thenComparing(Statements.ORDER);
    return new Subgraph(
        answer.cost(), all.stream().min(linksFirst).stream().toList(), answer.matches());
  }
}
