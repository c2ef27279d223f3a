package io.cairn.internal.query.eval;

import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.query.eval.Pattern.Term;
import io.cairn.internal.query.eval.QueryGraph.Constraint;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Orders a query graph into a pipeline. A component that has a bound variable comes next: it is
 * reduced, and then enumerated. Otherwise the next step is the one that multiplies the rows least:
 * a pattern to match, or the scan that starts the cheapest component.
 */
final class Planner {
  /** The fan-out that is assumed where no count tells. */
  private static final double UNKNOWN_FAN_OUT = 10;

  /** A variable to start from, the set to scan for it, and what the component costs from there. */
  private record Start(int slot, Constraint set, double cost) {}

  private final QueryContext evaluation;
  private final Facts facts;
  private final QueryGraph graph;
  private final Row row;
  private final Plan plan;
  private final BitSet bound;
  private final List<Pattern> unmatched;

  /** The variables with constraints or edges whose components have not been planned. */
  private final BitSet pending = new BitSet();

  private final @Nullable RoaringBitmap[] domains;
  private Rows last;
  private double rows = 1;

  Planner(
      QueryContext evaluation,
      Facts facts,
      QueryGraph graph,
      Rows input,
      Row row,
      BitSet bound,
      Plan plan) {
    this.evaluation = evaluation;
    this.facts = facts;
    this.graph = graph;
    this.last = input;
    this.row = row;
    this.plan = plan;
    this.bound = (BitSet) bound.clone();
    this.unmatched = new ArrayList<>(graph.others);
    this.domains = new RoaringBitmap[graph.variables.size()];
    for (int slot = 0; slot < domains.length; slot++) {
      pending.set(slot, !graph.constraints.get(slot).isEmpty());
    }
    graph.edges.forEach(edge -> pending.set(edge.from()));
  }

  Rows pipeline() {
    while (!pending.isEmpty() || !unmatched.isEmpty()) {
      if (pending.intersects(bound)) {
        addComponent(boundAmong(pending)[0]);
        continue;
      }
      Start start = cheapestStart();
      Pattern pattern = cheapestPattern();
      if (start != null && (pattern == null || start.set.extent().estimate() <= fanOut(pattern))) {
        addScan(start);
      } else if (pattern != null) {
        unmatched.remove(pattern);
        addMatch(pattern);
      }
    }
    return last;
  }

  /** Returns about how many rows the pipeline makes of one. */
  double rows() {
    return rows;
  }

  private int[] boundAmong(BitSet slots) {
    BitSet both = (BitSet) slots.clone();
    both.and(bound);
    return Row.slots(both);
  }

  private @Nullable Pattern cheapestPattern() {
    Pattern best = null;
    double least = Double.POSITIVE_INFINITY;
    for (Pattern pattern : unmatched) {
      double fanOut = fanOut(pattern);
      if (best == null || fanOut < least) {
        best = pattern;
        least = fanOut;
      }
    }
    return best;
  }

  private Step.Link link(Supplier<String> label, double fanOut) {
    rows *= fanOut;
    Plan node = plan.child(label);
    node.expect(rows);
    return new Step.Link(last, row, facts.reading(), node);
  }

  private String name(int slot) {
    return evaluation.name(graph.variables.get(slot));
  }

  private void addScan(Start start) {

    Step.Link link =
        link(
            () -> "scan " + name(start.slot) + ": " + start.set.label().get(),
            (double) start.set.extent().estimate());
    List<Extent> others = new ArrayList<>();
    for (Constraint constraint : graph.constraints.get(start.slot)) {
      if (constraint.extent() != start.set.extent()) {
        others.add(link.plan().child(constraint.label()).watching(constraint.extent()));
      }
    }
    graph.constraints.get(start.slot).clear();
    last = new Scan(link, start.slot, start.set.extent(), others);
    bound.set(start.slot);
  }

  private void addMatch(Pattern pattern) {
    Term object = pattern.object();
    boolean takesLiterals = object.isVariable() && !graph.individuals.get(object.slot());
    Step.Link link = link(() -> "match " + evaluation.name(pattern.triple()), fanOut(pattern));
    last = new Match(link, facts, pattern, bound, takesLiterals);
    for (Term term : pattern.terms()) {
      if (term.isVariable()) {
        bound.set(term.slot());
      }
    }
  }

  private void addComponent(int root) {
    List<Edge> tree = graph.spanningTree(root);
    BitSet component = new BitSet();
    component.set(root);
    boolean constrained = !graph.constraints.get(root).isEmpty();
    for (Edge edge : tree) {
      component.set(edge.to());
      constrained |= !graph.constraints.get(edge.to()).isEmpty();
    }
    pending.andNot(component);
    int[] given = boundAmong(component);
    if (given.length > 1 || constrained) {
      Plan node = plan.child(() -> "reduce " + name(root));
      last =
          new Reduce(
              new Step.Link(last, row, facts.reading(), node),
              Row.slots(bound),
              given,
              Row.slots(component),
              domains,
              new TreeReducer(evaluation, graph, root, tree, node));
    }
    for (Edge edge : graph.edges) {
      if (edge.from() < edge.to()
          && component.get(edge.from())
          && bound.get(edge.from())
          && bound.get(edge.to())) {
        addMatch(edge.pattern());
      }
    }
    for (component.andNot(bound); !component.isEmpty(); component.andNot(bound)) {
      addExtend(component);
    }
  }

  /** Binds the variable with the most edges to bound ones and, among those, the fewest values. */
  private void addExtend(BitSet open) {
    List<Edge> best = List.of();
    for (int slot = open.nextSetBit(0); slot >= 0; slot = open.nextSetBit(slot + 1)) {
      List<Edge> into = new ArrayList<>();
      for (Edge edge : graph.edges) {
        if (edge.to() == slot && bound.get(edge.from())) {
          into.add(edge);
        }
      }
      if (into.size() > best.size()
          || (into.size() == best.size() && fanOut(into) < fanOut(best))) {
        best = into;
      }
    }
    List<Edge> edges = best;
    int slot = edges.get(0).to();
    Supplier<String> label =
        () ->
            edges.stream()
                .map(edge -> evaluation.name(edge.pattern().triple()))
                .collect(Collectors.joining(" and ", "expand to " + name(slot) + ": ", ""));
    last = new Extend(link(label, fanOut(edges)), edges, domains);
    bound.set(slot);
  }

  /** Returns about how many values some edges leave a variable, were they independent. */
  private double fanOut(List<Edge> edges) {
    if (edges.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    double values = ownSize(edges.get(0).to());
    double share = 1;
    for (Edge edge : edges) {
      double targets = Math.max(1, (double) edge.relation().inverse().sources().estimate());
      values = Math.min(values, targets);
      share *= edge.relation().fanOut() / targets;
    }
    return values * share;
  }

  private double ownSize(int slot) {
    double least = Double.POSITIVE_INFINITY;
    for (Constraint constraint : graph.constraints.get(slot)) {
      least = Math.min(least, (double) constraint.extent().estimate());
    }
    return least;
  }

  private @Nullable Start cheapestStart() {
    Start best = null;
    for (int slot = pending.nextSetBit(0); slot >= 0; slot = pending.nextSetBit(slot + 1)) {
      List<Constraint> sets = new ArrayList<>(graph.constraints.get(slot));
      for (Edge edge : graph.edgesFrom(slot)) {
        sets.add(
            new Constraint(
                edge.relation().possibleSources(), () -> evaluation.name(edge.pattern().triple())));
      }
      Constraint set = sets.get(0);
      for (Constraint other : sets) {
        set = other.extent().estimate() < set.extent().estimate() ? other : set;
      }
      double cost = costFrom(slot, (double) set.extent().estimate());
      if (best == null || cost < best.cost) {
        best = new Start(slot, set, cost);
      }
    }
    return best;
  }

  /** Returns about how many individuals and positions a walk from a variable would touch. */
  private double costFrom(int root, double size) {
    double[] sizes = new double[domains.length];
    sizes[root] = size;
    double cost = size;
    for (Edge edge : graph.spanningTree(root)) {
      double reached = sizes[edge.from()] * edge.relation().fanOut();
      cost += sizes[edge.from()] + reached;
      sizes[edge.to()] =
          Math.min(
              reached,
              Math.min(
                  ownSize(edge.to()), (double) edge.relation().inverse().sources().estimate()));
    }
    return cost;
  }

  /** Returns about how many rows a pattern makes of one. */
  private double fanOut(Pattern pattern) {
    boolean subjectKnown = Match.isKnown(pattern.subject(), bound);
    boolean objectKnown = Match.isKnown(pattern.object(), bound);
    if (subjectKnown && objectKnown) {
      return Match.isKnown(pattern.predicate(), bound) ? 0.5 : 1;
    }
    if (pattern.predicate().isVariable()) {
      return fanOutOfAnyRelation(pattern, subjectKnown, objectKnown);
    }
    Relation relation = facts.relation(pattern.predicate().number());
    long literals = facts.attribute(pattern.predicate().number()).size();
    if (subjectKnown) {
      return Math.max(
          1,
          pattern.subject().isVariable()
              ? relation.fanOut()
              : (double) relation.degree(pattern.subject().number()));
    }
    return objectKnown
        ? Math.max(UNKNOWN_FAN_OUT, relation.inverse().fanOut())
        : (double) (relation.size() + literals);
  }

  private double fanOutOfAnyRelation(Pattern pattern, boolean subjectKnown, boolean objectKnown) {
    Term object = pattern.object();
    if (!object.isVariable()) {
      double sum = 0;
      boolean literal = object.number() == Row.LITERAL;
      for (int relation :
          literal ? facts.relationsTo(object.node()) : facts.relationsTo(object.number())) {
        sum +=
            literal
                ? facts.attribute(relation).subjects(object.node()).estimate()
                : facts.relation(relation).inverse().degree(object.number());
      }
      return sum;
    }
    if (subjectKnown || objectKnown) {
      return UNKNOWN_FAN_OUT;
    }
    double statements = (double) facts.reading().view().manifest().get(Counter.STATEMENTS);
    return bound.get(pattern.predicate().slot()) ? statements / UNKNOWN_FAN_OUT : statements;
  }
}
