package io.cairn.internal.query.sparql;

import com.google.common.collect.Sets;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.query.eval.GraphPattern;
import io.cairn.internal.query.eval.Solutions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.core.TriplePath;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarExprList;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterSingleton;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the SPARQL algebra in one active graph. There is one operation, {@link #join}: a stream
 * of solutions flows into an operator, down to its patterns, and comes out extended and in the same
 * order. An operator whose meaning that would change is evaluated alone and joined by hashing.
 */
final class Operators {
  private final ExecutionContext context;
  private final QueryDataset dataset;
  private final ScopedGraph graph;
  private final ReadContext reading;
  private final Expressions expressions;

  /** What counts as constant throughout: the row of an EXISTS, or the caller's initial binding. */
  private final Binding outer;

  /** An operand is fed once for each batch; what it has computed stays. */
  private final IdentityHashMap<Op, HashTable> tables = new IdentityHashMap<>();

  private final IdentityHashMap<Op, ClosureJoin> closures = new IdentityHashMap<>();
  private final Map<Node, Operators> namedGraphs = new HashMap<>();

  Operators(ExecutionContext context, Binding outer) {
    this.context = context;
    this.dataset = (QueryDataset) context.getDataset();
    this.graph = (ScopedGraph) context.getActiveGraph();
    this.reading = graph.evaluation().reading();
    this.expressions = new Expressions(context, reading::tick);
    this.outer = outer;
  }

  Binding outer() {
    return outer;
  }

  /** Returns the solutions of an operator. No work is done until they are read. */
  Iterator<Binding> evaluate(Op op) {
    return Iter.flatMap(
        Iter.singletonIterator(outer),
        row -> join(new OperatorInput(Iter.singletonIterator(row), Set.of(), true), op));
  }

  private Iterator<Binding> join(OperatorInput input, Op op) {
    if (op instanceof OpBGP bgp && ScopedGraph.canMatch(bgp)) {
      return graph.join(input.rows(), bgp.getPattern().getList(), List.of());
    }
    if (op instanceof OpPath path && canFollow(path.getTriplePath())) {
      ClosureJoin closure =
          closures.computeIfAbsent(op, unused -> new ClosureJoin(graph, path.getTriplePath()));
      return Iter.flatMap(input.rows(), closure::join);
    }
    if (op instanceof OpSequence sequence) {
      OperatorInput flow = input;
      Set<Var> bound = Sets.union(input.variables(), outer.varsMentioned());
      for (Op operand : JoinOrder.of(sequence.getElements(), bound)) {
        flow = through(flow, operand);
      }
      return flow.rows();
    }
    if (op instanceof OpTable table) {
      return table.isJoinIdentity() ? input.rows() : closed(input, op, table.getTable()::rows);
    }
    if (Modifiers.has(op)) {
      return closed(input, op, () -> new Modifiers(this, graph, context).evaluate((Op1) op));
    }
    if (!input.isUnit() && !Variables.canFeed(op, input.variables())) {
      return closed(input, op, () -> evaluate(op));
    }
    return feed(input, op);
  }

  private Iterator<Binding> feed(OperatorInput input, Op op) {
    if (op instanceof OpFilter filter) {
      return filter(input, filter);
    }
    if (op instanceof OpExtend extend) {
      return expressions.extend(join(input, extend.getSubOp()), extend.getVarExprList());
    }
    if (op instanceof OpProject project) {
      Set<Var> kept = new HashSet<>(project.getVars());
      kept.addAll(input.variables());
      kept.addAll(outer.varsMentioned());
      return Iter.map(join(input, project.getSubOp()), row -> Bindings.restricted(row, kept));
    }
    if (op instanceof OpLeftJoin optional) {
      return new BatchOperators(through(input, optional.getLeft()), reading)
          .optional(batch -> satisfying(join(batch, optional.getRight()), optional.getExprs()));
    }
    if (op instanceof OpUnion) {
      List<Op> branches = new ArrayList<>();
      addBranches(op, branches);
      return input.isUnit()
          ? Iter.flatMap(branches.iterator(), this::evaluate)
          : new BatchOperators(input, reading).union(branches.stream().map(this::operand).toList());
    }
    if (op instanceof OpMinus minus) {
      return minus(through(input, minus.getLeft()), minus);
    }
    if (op instanceof OpGraph named) {
      return inGraph(input, named);
    }
    return Iter.flatMap(
        input.rows(), row -> Iter.map(byJena(op, row), match -> Bindings.merged(row, match)));
  }

  private OperatorInput through(OperatorInput input, Op op) {
    return input.through(op, join(input, op));
  }

  private BatchOperators.Operand operand(Op op) {
    return batch -> join(batch, op);
  }

  /** Runs what has no counterpart here, such as a property function, for one row. */
  Iterator<Binding> byJena(Op op, Binding row) {
    return new IndexExecutor(context).byJena(op, QueryIterSingleton.create(row, context));
  }

  /** Joins solutions with those that an operator has on its own. */
  private Iterator<Binding> closed(
      OperatorInput input, Op op, Supplier<Iterator<Binding>> solutions) {
    if (input.isUnit() && outer.size() == 0) {
      return solutions.get();
    }
    return Iter.flatMap(
        input.rows(),
        row -> Iter.map(table(op, solutions).matches(row), match -> Bindings.merged(row, match)));
  }

  private HashTable table(Op op, Supplier<Iterator<Binding>> solutions) {
    HashTable table = tables.get(op);
    if (table == null) {
      table = new HashTable(solutions.get(), reading);
      tables.put(op, table);
    }
    return table;
  }

  private static void addBranches(Op op, List<Op> branches) {
    if (op instanceof OpUnion union) {
      addBranches(union.getLeft(), branches);
      addBranches(union.getRight(), branches);
    } else {
      branches.add(op);
    }
  }

  private boolean canFollow(TriplePath path) {
    return PathWalk.isClosure(path.getPath())
        && PathWalk.canFollow(
            path.getPath(), link -> Sandbox.isPropertyFunction(link, context.getContext()));
  }

  private Iterator<Binding> filter(OperatorInput input, OpFilter filter) {
    Op below = filter.getSubOp();
    Iterator<Binding> rows =
        below instanceof OpBGP bgp && ScopedGraph.canMatch(bgp)
            ? graph.join(
                input.rows(), bgp.getPattern().getList(), FilterRanges.of(filter.getExprs()))
            : join(input, below);
    for (Expr condition : filter.getExprs()) {
      Expr positive = condition instanceof E_LogicalNot not ? not.getArg() : condition;
      if (positive instanceof ExprFunctionOp exists
          && isPositive(unfiltered(exists.getGraphPattern()))) {
        boolean wanted = (positive instanceof E_Exists) != (condition instanceof E_LogicalNot);
        rows =
            new BatchOperators(input.through(below, rows), reading)
                .having(batch -> correlated(batch, exists.getGraphPattern()), wanted);
      } else {
        rows = expressions.filter(rows, condition);
      }
    }
    return rows;
  }

  /** Unlike those of a join's operand, the filters of an EXISTS see the row's variables. */
  private Iterator<Binding> correlated(OperatorInput batch, Op pattern) {
    return pattern instanceof OpFilter filter && !Variables.canFeed(filter, batch.variables())
        ? satisfying(correlated(batch, filter.getSubOp()), filter.getExprs())
        : join(batch, pattern);
  }

  private static Op unfiltered(Op op) {
    return op instanceof OpFilter filter && !isPositive(op) ? unfiltered(filter.getSubOp()) : op;
  }

  /** Tells whether joining a row with a pattern is the same as putting its values into it. */
  private static boolean isPositive(Op op) {
    if (op instanceof OpFilter filter) {
      return Variables.certain(filter).containsAll(Variables.mentioned(filter.getExprs()))
          && isPositive(filter.getSubOp());
    }
    if (op instanceof OpUnion union) {
      return isPositive(union.getLeft()) && isPositive(union.getRight());
    }
    if (op instanceof OpSequence sequence) {
      return sequence.getElements().stream().allMatch(Operators::isPositive);
    }
    return op instanceof OpGraph named
        ? isPositive(named.getSubOp())
        : op instanceof OpBGP || op instanceof OpPath || op instanceof OpTable;
  }

  private Iterator<Binding> satisfying(Iterator<Binding> rows, @Nullable ExprList conditions) {
    Iterator<Binding> passed = rows;
    for (Expr condition : conditions == null ? ExprList.emptyList : conditions) {
      passed = expressions.filter(passed, condition);
    }
    return passed;
  }

  private Iterator<Binding> minus(OperatorInput left, OpMinus minus) {
    Op right = minus.getRight();
    if (!Collections.disjoint(Variables.certain(minus.getLeft()), Variables.certain(right))) {
      return new BatchOperators(left, reading).having(operand(right), false);
    }
    Set<Var> common =
        Sets.intersection(OpVars.visibleVars(minus.getLeft()), OpVars.visibleVars(right));
    if (common.isEmpty()) {
      return left.rows();
    }
    return Iter.filter(
        left.rows(),
        row ->
            Iter.noneMatch(
                table(right, () -> evaluate(right)).matches(row),
                match -> common.stream().anyMatch(v -> row.contains(v) && match.contains(v))));
  }

  private Iterator<Binding> inGraph(OperatorInput input, OpGraph op) {
    Op inner = op.getSubOp();
    if (!op.getNode().isVariable()) {
      return dataset.containsGraph(op.getNode())
          ? namedGraphs.computeIfAbsent(op.getNode(), this::within).join(input, inner)
          : Collections.emptyIterator();
    }
    Var name = Var.alloc(op.getNode());
    if (inner instanceof OpBGP bgp && !bgp.getPattern().isEmpty() && ScopedGraph.canMatch(bgp)) {
      return new Solutions(
          graph.evaluation(),
          new GraphPattern(bgp.getPattern().getList(), dataset.named(), name, List.of()),
          input.rows());
    }
    if (!input.isUnit() && !input.variables().contains(name)) {
      return closed(input, op, () -> evaluate(op));
    }
    return Iter.flatMap(
        input.rows(),
        row ->
            Iter.flatMap(
                graphsFor(row.get(name)),
                each -> {
                  reading.tick();
                  OperatorInput one =
                      new OperatorInput(
                          Iter.singletonIterator(row), input.variables(), input.isUnit());
                  return expressions.extend(
                      within(each).join(one, inner),
                      new VarExprList(name, NodeValue.makeNode(each)));
                }));
  }

  private Iterator<Node> graphsFor(@Nullable Node bound) {
    return bound == null
        ? dataset.listGraphNodes()
        : Iter.filter(Iter.singletonIterator(bound), dataset::containsGraph);
  }

  private Operators within(Node name) {
    return new Operators(
        ExecutionContext.copyChangeActiveGraph(context, dataset.getGraph(name)), outer);
  }
}
