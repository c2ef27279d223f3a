package io.cairn.internal.query.eval;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Scope;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.Dictionary;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingFactory;
import org.jspecify.annotations.Nullable;

/**
 * Joins a stream of solutions with a basic graph pattern, in the order of the stream. A run of
 * solutions that bind the same variables shares one plan, and is reduced set by set.
 */
public final class Solutions implements Iterator<Binding> {
  /** What becomes of solutions that are the same once projected. */
  private enum Repeats {
    KEPT,
    DROPPED,
    DROPPED_BY_SETS
  }

  private final QueryContext evaluation;
  private final GraphPattern pattern;
  private final PeekingIterator<Binding> input;
  private final @Nullable List<Var> projection;
  private final Repeats repeats;
  private @Nullable Run run;

  /** Whether the row of the run has yet to be handed out. */
  private boolean ready;

  /** Makes solutions that extend those of {@code input}, and are decoded as they are read. */
  public Solutions(QueryContext evaluation, GraphPattern pattern, Iterator<Binding> input) {
    this(evaluation, pattern, input, null, Repeats.KEPT);
  }

  private Solutions(
      QueryContext evaluation,
      GraphPattern pattern,
      Iterator<Binding> input,
      @Nullable List<Var> projection,
      Repeats repeats) {
    this.evaluation = evaluation;
    this.pattern = pattern;
    this.input = Iterators.peekingIterator(input);
    this.projection = projection;
    this.repeats = repeats;
  }

  /** Returns the solutions of a pattern alone, decoded at once and with these variables only. */
  public static Solutions projected(
      QueryContext evaluation, GraphPattern pattern, List<Var> variables) {
    return new Solutions(
        evaluation,
        pattern,
        Iterators.singletonIterator(BindingFactory.root()),
        variables,
        Repeats.KEPT);
  }

  /**
   * Does the same, with each solution once.
   *
   * @param whole whether all will be read, so that the first may wait for the work of all
   */
  public static Solutions distinct(
      QueryContext evaluation, GraphPattern pattern, List<Var> variables, boolean whole) {
    return new Solutions(
        evaluation,
        pattern,
        Iterators.singletonIterator(BindingFactory.root()),
        variables,
        whole ? Repeats.DROPPED_BY_SETS : Repeats.DROPPED);
  }

  /** Returns about how many solutions a pattern has alone, as the planner reckons. */
  public static double estimate(QueryContext evaluation, GraphPattern pattern) {
    QueryGraph graph = new QueryGraph(evaluation, pattern, BindingFactory.root());
    if (graph.empty) {
      return 0;
    }
    Planner planner =
        new Planner(
            evaluation,
            evaluation.facts(pattern.scope()),
            graph,
            () -> false,
            new Row(graph.variables.size()),
            new BitSet(),
            Plan.OFF);
    planner.pipeline();
    return planner.rows();
  }

  @Override
  public boolean hasNext() {
    while (!ready) {
      if (run != null && run.output.next()) {
        ready = true;
      } else if (input.hasNext()) {
        run = new Run(Objects.requireNonNull(input.peek()));
      } else {
        run = null;
        return false;
      }
    }
    return true;
  }

  @Override
  public Binding next() {
    if (!hasNext() || run == null) {
      throw new NoSuchElementException();
    }
    ready = false;
    return projection != null ? run.decoded() : run.lazy();
  }

  /** The pipeline for the solutions that are like a first one. */
  private final class Run {
    private final Binding first;
    private final QueryGraph graph;
    private final Row row;
    private final BitSet given = new BitSet();

    /** The variables whose values the plan is made for: keywords, and the graph. */
    private final List<Var> fixed = new ArrayList<>();

    private final Scope scope;
    private final Rows output;
    private final int[] slots;
    private final Var[] variables;

    /** One for each variable, since each stays on the page of its last term. */
    private final Dictionary[] dictionaries;

    Run(Binding first) {
      this.first = first;
      Var name = pattern.graph();
      if (name != null && first.contains(name)) {
        fixed.add(name);
      }
      this.scope = fixed.isEmpty() ? pattern.scope() : scopeOf(first.get(name));
      this.graph =
          new QueryGraph(
              evaluation,
              new GraphPattern(pattern.triples(), scope, name, pattern.ranges()),
              first);
      this.row = new Row(graph.variables.size());
      for (int slot = 0; slot < graph.variables.size(); slot++) {
        given.set(slot, first.contains(graph.variables.get(slot)));
      }
      for (Triple triple : pattern.triples()) {
        if (triple.getPredicate().equals(GraphPattern.MATCHES) && triple.getObject().isVariable()) {
          fixed.add(Var.alloc(triple.getObject()));
        }
      }
      BitSet shown = new BitSet();
      for (int slot = 0; slot < graph.variables.size(); slot++) {
        if (!given.get(slot)
            && (projection == null || projection.contains(graph.variables.get(slot)))) {
          shown.set(slot);
        }
      }
      this.slots = Row.slots(shown);
      this.variables = new Var[slots.length];
      this.dictionaries = new Dictionary[slots.length];
      for (int i = 0; i < slots.length; i++) {
        variables[i] = graph.variables.get(slots[i]);
        dictionaries[i] = new Dictionary(evaluation.reading().view());
      }
      this.output = plan();
    }

    private Scope scopeOf(Node name) {
      int number = evaluation.reading().dictionary().number(name);
      return number != Keys.ABSENT && pattern.scope().includes(number)
          ? Scope.of(number)
          : Scope.NONE;
    }

    private Rows plan() {
      Plan plan = evaluation.plan().child(this::describe);
      if (graph.empty) {
        plan.child(() -> "no match: a term is not in the index").produced(0);
        return this::nextInput;
      }
      if (repeats == Repeats.DROPPED_BY_SETS && slots.length == 1 && graph.isTree()) {
        Plan node = plan.child(() -> "distinct " + variables[0] + " as a set");
        Extent values = Distinct.ofTree(evaluation, graph, slots[0], node);
        return new Scan(
            new Step.Link(this::nextInput, row, evaluation.reading(), node),
            slots[0],
            values,
            List.of());
      }
      Rows rows =
          new Planner(evaluation, evaluation.facts(scope), graph, this::nextInput, row, given, plan)
              .pipeline();
      Var name = pattern.graph();
      if (name == null || fixed.contains(name)) {
        return repeats == Repeats.KEPT ? rows : new Distinct(rows, row, slots);
      }
      int slot = graph.slot(name);
      boolean known =
          graph.keywords.stream().anyMatch(keyword -> keyword.subject().slot() == slot)
              || graph.patterns.stream()
                  .flatMap(p -> p.terms().stream())
                  .anyMatch(term -> term.slot() == slot);
      Step.Link link =
          new Step.Link(rows, row, evaluation.reading(), plan.child(() -> "find graphs " + name));
      return new BindGraph(link, evaluation, graph, pattern.scope(), slot, known);
    }

    private String describe() {
      int more = pattern.triples().size() - 1;
      String start = more < 0 ? "" : evaluation.name(pattern.triples().get(0));
      return "pattern { " + start + (more > 0 ? " and " + more + " more }" : " }");
    }

    private boolean nextInput() {
      while (input.hasNext() && isAlike(Objects.requireNonNull(input.peek()))) {
        evaluation.reading().tick();
        row.origin = Objects.requireNonNull(input.next());
        if (!graph.empty && bindGiven()) {
          return true;
        }
      }
      return false;
    }

    private boolean isAlike(Binding next) {
      for (int slot = 0; slot < graph.variables.size(); slot++) {
        if (next.contains(graph.variables.get(slot)) != given.get(slot)) {
          return false;
        }
      }
      for (Var variable : fixed) {
        if (!Objects.equals(first.get(variable), next.get(variable))) {
          return false;
        }
      }
      return true;
    }

    /** Puts what the input binds into the row, and tells whether it can be part of a match. */
    private boolean bindGiven() {
      for (int slot = given.nextSetBit(0); slot >= 0; slot = given.nextSetBit(slot + 1)) {
        row.values[slot] = Numbered.of(row.origin, graph.variables.get(slot));
        if (row.values[slot] >= 0) {
          continue;
        }
        Node value = row.origin.get(graph.variables.get(slot));
        if (value.isLiteral() && !graph.individuals.get(slot)) {
          row.setLiteral(slot, value);
        } else {
          row.values[slot] = evaluation.reading().dictionary().number(value);
          if (row.values[slot] == Keys.ABSENT) {
            return false;
          }
        }
      }
      return true;
    }

    Binding lazy() {
      int[] numbers = new int[slots.length];
      @Nullable Node[] nodes = new Node[slots.length];
      for (int i = 0; i < slots.length; i++) {
        numbers[i] = row.values[slots[i]];
        nodes[i] = numbers[i] == Row.LITERAL ? row.literals[slots[i]] : null;
      }
      return new RowBinding(row.origin, variables, dictionaries, numbers, nodes);
    }

    Binding decoded() {
      if (slots.length == 1) {
        return BindingFactory.binding(variables[0], node(0));
      }
      Node[] nodes = new Node[slots.length];
      for (int i = 0; i < slots.length; i++) {
        nodes[i] = node(i);
      }
      return new DecodedRow(variables, nodes);
    }

    private Node node(int index) {
      int value = row.values[slots[index]];
      return value == Row.LITERAL ? row.literal(slots[index]) : dictionaries[index].node(value);
    }
  }
}
