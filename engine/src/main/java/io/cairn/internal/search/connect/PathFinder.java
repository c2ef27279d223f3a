package io.cairn.internal.search.connect;

import io.cairn.Bound;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.facts.text.Keywords;
import io.cairn.internal.facts.text.TermExpander;
import io.cairn.internal.facts.text.TermSelector;
import io.cairn.internal.facts.text.TextConcept;
import io.cairn.internal.facts.text.TextQuery;
import io.cairn.internal.facts.text.VocabularyNames;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.store.Dictionary;
import io.cairn.internal.query.eval.TreeEvaluator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.roaringbitmap.RoaringBitmap;

/** Lists full paths by growing them from a term that they must have, backwards and forwards. */
public final class PathFinder {
  private final TreeEvaluator evaluator;
  private final Facts facts;
  private final Dictionary dictionary;
  private final int depth;
  private final WalkBudget budget;
  private final PathCollector collector;
  private final Map<Node, List<Triple>> outgoing = new HashMap<>();
  private final Map<Node, List<Triple>> incoming = new HashMap<>();
  private final Deque<Triple> path = new ArrayDeque<>();
  private final Set<Node> onPath = new HashSet<>();

  /** Terms all of whose paths have been listed. */
  private final Set<Node> done = new HashSet<>();

  private List<Triple> excluded = List.of();

  public PathFinder(
      TreeEvaluator evaluator, int depth, WalkBudget budget, PathCollector collector) {
    this.evaluator = evaluator;
    this.facts = evaluator.facts();
    this.dictionary = facts.reading().dictionary();
    this.depth = depth;
    this.budget = budget;
    this.collector = collector;
  }

  public void all() {
    for (int individual : facts.individuals().all()) {
      if (!budget.spend()) {
        return;
      }
      Node start = dictionary.node(individual);
      onPath.add(start);
      growForwards(start, start);
      onPath.clear();
    }
  }

  /** Lists the paths that have any of some terms, but for one. */
  public void through(List<Node> terms, List<Triple> except) {
    excluded = except;
    for (Node term : new LinkedHashSet<>(terms)) {
      onPath.add(term);
      growBackwards(term, first -> growForwards(first, term));
      onPath.clear();
      done.add(term);
    }
  }

  public void endingAt(TextConcept text) {
    for (Triple last : matching(text, budget.left())) {
      if (budget.isSpent()) {
        return;
      }
      onPath.add(last.getObject());
      if (onPath.add(last.getSubject())) {
        path.add(last);
        growBackwards(last.getSubject(), first -> offer(canGrowBackwards(first)));
        path.clear();
      }
      onPath.clear();
    }
  }

  private Set<Triple> matching(TextConcept text, long most) {
    ReadContext reading = facts.reading();
    Set<Triple> found = new LinkedHashSet<>();
    Set<Node> literals = new LinkedHashSet<>();
    Predicate<Triple> keep =
        statement -> {
          if (found.size() >= most) {
            budget.note(Bound.WORK);
            return false;
          }
          found.add(statement);
          return true;
        };
    Keywords keywords = evaluator.keywords(text);
    TermExpander expander = new TermExpander(reading);
    VocabularyNames names = new VocabularyNames(reading);
    boolean inNames = text.properties().isEmpty() && text.language() == null;
    TermSelector naming = new TermSelector.Called(inNames ? text.query() : TextQuery.nothing());
    RoaringBitmap objects = names.find(Keys.Kind.CONCEPT, naming);
    for (int individual : keywords.candidates().all()) {
      for (Literal value : reading.records().literals(individual, Keys.ABSENT)) {
        reading.tick();
        Node literal = value.node();
        if (keywords.filter().accepts(value) && expander.passage(literal).matches(text.query())) {
          literals.add(literal);
          if (!keep.test(
              Triple.create(
                  dictionary.node(individual), dictionary.node(value.relation()), literal))) {
            return found;
          }
        }
      }
      if (inNames
          && expander.localName(dictionary.term(individual)).stream()
              .anyMatch(name -> name.matches(text.query()))) {
        objects.add(individual);
      }
    }
    if (evaluator.evaluation().infers()) {
      // A value is also that of its property's superproperties, and of its subject's other names.
      RoaringBitmap properties = keywords.filter().relations();
      for (Node literal : literals) {
        for (int relation : facts.relationsTo(literal)) {
          if ((properties == null || properties.contains(relation))
              && !IncidentStatements.to(facts, literal, relation, keep)) {
            return found;
          }
        }
      }
    }
    for (int object : objects) {
      for (int relation : facts.relationsTo(object)) {
        if (!IncidentStatements.to(facts, object, relation, keep)) {
          return found;
        }
      }
    }
    for (int relation : names.find(Keys.Kind.RELATION, naming)) {
      for (int subject :
          RoaringBitmap.or(
              facts.relation(relation).sources().all(),
              facts.attribute(relation).subjects().all())) {
        if (!IncidentStatements.from(facts, subject, relation, keep)) {
          return found;
        }
      }
    }
    return found;
  }

  /** Visits the path as it is and with each possible start before it, by its first term. */
  private void growBackwards(Node first, Consumer<Node> visitor) {
    visitor.accept(first);
    for (Triple step : path.size() < depth ? incoming(first) : List.<Triple>of()) {
      if (!budget.spend()) {
        return;
      }
      if (!done.contains(step.getSubject()) && onPath.add(step.getSubject())) {
        path.addFirst(step);
        growBackwards(step.getSubject(), visitor);
        onPath.remove(path.removeFirst().getSubject());
      }
    }
  }

  private void growForwards(Node first, Node last) {
    List<Triple> steps = outgoing(last);
    offer(
        steps.stream().anyMatch(step -> !onPath.contains(step.getObject()))
            || canGrowBackwards(first));
    for (Triple step : path.size() < depth ? steps : List.<Triple>of()) {
      if (!budget.spend()) {
        return;
      }
      if (!done.contains(step.getObject()) && onPath.add(step.getObject())) {
        path.addLast(step);
        growForwards(first, step.getObject());
        onPath.remove(path.removeLast().getObject());
      }
    }
  }

  private boolean canGrowBackwards(Node first) {
    return incoming(first).stream().anyMatch(step -> !onPath.contains(step.getSubject()));
  }

  private void offer(boolean canGrow) {
    // With no work left a listing may be short, and the path only seem to be full.
    if (path.isEmpty() || (canGrow && path.size() < depth) || budget.isSpent()) {
      return;
    }
    List<Triple> full = List.copyOf(path);
    if (!full.equals(excluded)) {
      collector.add(full);
      if (canGrow) {
        budget.note(Bound.DEPTH);
      }
    }
  }

  private List<Triple> outgoing(Node term) {
    return outgoing.computeIfAbsent(
        term,
        unused -> {
          List<Triple> steps = new ArrayList<>();
          int number = dictionary.number(term);
          for (int relation :
              number == Keys.ABSENT ? new RoaringBitmap() : facts.relationsFrom(number)) {
            IncidentStatements.from(facts, number, relation, paid(steps));
          }
          return steps;
        });
  }

  private List<Triple> incoming(Node term) {
    return incoming.computeIfAbsent(
        term,
        unused -> {
          List<Triple> steps = new ArrayList<>();
          int number = dictionary.number(term);
          if (term.isLiteral()) {
            for (int relation : facts.relationsTo(term)) {
              IncidentStatements.to(facts, term, relation, paid(steps));
            }
          } else if (number != Keys.ABSENT) {
            for (int relation : facts.relationsTo(number)) {
              IncidentStatements.to(facts, number, relation, paid(steps));
            }
          }
          return steps;
        });
  }

  /** Returns what keeps statements for as long as they can be paid for. */
  private Predicate<Triple> paid(Collection<Triple> kept) {
    return statement -> {
      kept.add(statement);
      return budget.spend();
    };
  }
}
