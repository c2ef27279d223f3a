package io.cairn.spark.internal.query;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.math.LongMath;
import io.cairn.CairnException;
import io.cairn.internal.query.eval.ConceptTree;
import io.cairn.internal.query.functions.SearchFunction;
import io.cairn.internal.query.sparql.Sandbox;
import io.cairn.spark.internal.flow.Cells;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.Fetch;
import io.cairn.spark.internal.flow.TermPartitioner;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.OpVisitor;
import org.apache.jena.sparql.algebra.OpVisitorBase;
import org.apache.jena.sparql.algebra.Transformer;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpDistinct;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGraph;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpLeftJoin;
import org.apache.jena.sparql.algebra.op.OpMinus;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpPath;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpPropFunc;
import org.apache.jena.sparql.algebra.op.OpReduced;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.algebra.op.OpService;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpTopN;
import org.apache.jena.sparql.algebra.op.OpUnion;
import org.apache.jena.sparql.algebra.optimize.TransformMergeBGPs;
import org.apache.jena.sparql.algebra.optimize.TransformPropertyFunction;
import org.apache.jena.sparql.algebra.optimize.TransformTopN;
import org.apache.jena.sparql.algebra.walker.Walker;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.core.VarExprList;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunctionOp;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprVar;
import org.apache.jena.sparql.expr.ExprVisitor;
import org.apache.jena.sparql.expr.ExprVisitorBase;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggSum;
import org.apache.jena.sparql.util.Context;

/**
 * Spreads the operators above the patterns. Each runs on the partitions side by side once the rows
 * that it must see together are in one. Ordered rows are always in a single partition.
 */
public final class DistributedAlgebra {
  private final Request request;
  private final int partitions;
  private final Node now;

  private DistributedAlgebra(Request request, Node now) {
    this.request = request;
    this.partitions = request.partitioner.shards();
    this.now = now;
  }

  /** Returns the solutions of a query, or refuses it by the name of what it uses. */
  public static DistributedTable of(Query query, Request request) {
    if (query.hasDatasetDescription()) {
      throw Request.refusal("FROM");
    }
    Context context = ARQ.getContext().copy();
    Context.setCurrentDateTime(context);
    context.set(ARQ.httpServiceAllowed, true); // so that it is refused below, by name

    Op op = query.isAskType() ? new OpSlice(Algebra.compile(query), 0, 1) : Algebra.compile(query);
    Sandbox.confine(op, context);
    refuseExists(op);
    op = Transformer.transform(new TransformMergeBGPs(), op);
    op = Transformer.transform(new TransformPropertyFunction(context), op);
    op = Transformer.transform(new TransformTopN(), op);
    return new DistributedAlgebra(request, context.get(ARQConstants.sysCurrentTime)).evaluate(op);
  }

  /** Jena's walk leaves out the conditions of an order and the arguments of aggregates. */
  private static void refuseExists(Op op) {
    ExprVisitor refuser =
        new ExprVisitorBase() {
          @Override
          public void visit(ExprFunctionOp exists) {
            throw Request.refusal("EXISTS");
          }
        };
    OpVisitor rest =
        new OpVisitorBase() {
          @Override
          public void visit(OpOrder order) {
            order
                .getConditions()
                .forEach(condition -> Walker.walk(condition.getExpression(), refuser));
          }

          @Override
          public void visit(OpGroup group) {
            group.getAggregators().stream()
                .map(aggregate -> aggregate.getAggregator().getExprList())
                .filter(Objects::nonNull)
                .forEach(arguments -> Walker.walk(arguments, refuser));
          }
        };
    Walker.walk(op, rest, refuser);
  }

  /** Returns rows as Jena's solutions. */
  public static Iterator<Binding> fetch(DistributedTable table, Request request) {
    return Iterators.transform(
        new Fetch(table, request.jobs).rows(), RowCodec.of(table.columns())::decode);
  }

  private DistributedTable evaluate(Op op) {
    if (op instanceof OpBGP bgp && !bgp.getPattern().isEmpty()) {
      return new Patterns(request).solve(bgp.getPattern().getList(), null);
    } else if (op instanceof OpBGP) {
      return values(OpTable.unit());
    } else if (op instanceof OpTable table) {
      return values(table);
    } else if (op instanceof OpPropFunc call) {
      return isUnit(call.getSubOp())
          ? search(call)
          : Joins.join(evaluate(call.getSubOp()), search(call), partitions);
    } else if (op instanceof OpSequence sequence) {
      return join(sequence.getElements());
    } else if (op instanceof OpJoin join) {
      return join(List.of(join.getLeft(), join.getRight()));
    } else if (op instanceof OpUnion union) {
      return evaluate(union.getLeft()).union(evaluate(union.getRight()));
    } else if (op instanceof OpLeftJoin optional) {
      Operator condition =
          operator(
              OpFilter.filterDirect(
                  requireNonNullElse(optional.getExprs(), new ExprList(NodeValue.TRUE)),
                  OpTable.unit()));
      return Joins.optional(
          evaluate(optional.getLeft()), evaluate(optional.getRight()), partitions, condition);
    } else if (op instanceof OpMinus minus) {
      return Joins.minus(evaluate(minus.getLeft()), evaluate(minus.getRight()), partitions);
    } else if (op instanceof OpGraph) {
      throw Request.refusal("GRAPH");
    } else if (op instanceof OpService) {
      throw Request.refusal("SERVICE");
    } else if (op instanceof Op1 one) {
      return modify(one);
    }
    throw Request.refusal(
        op instanceof OpPath ? "a property path" : op.getName().toUpperCase(Locale.ROOT));
  }

  private static boolean isUnit(Op op) {
    return op instanceof OpTable table && table.isJoinIdentity();
  }

  private DistributedTable join(List<Op> operands) {
    DistributedTable rows = evaluate(operands.get(0));
    // Patterns go on from the hits of a search. Other rows may repeat or have unbound cells.
    boolean feeds = operands.get(0) instanceof OpPropFunc call && isUnit(call.getSubOp());
    for (Op operand : operands.subList(1, operands.size())) {
      feeds &= operand instanceof OpBGP;
      rows =
          feeds
              ? new Patterns(request).solve(((OpBGP) operand).getPattern().getList(), rows)
              : Joins.join(rows, evaluate(operand), partitions);
    }
    return rows;
  }

  private DistributedTable values(OpTable table) {
    List<String> names = RowCodec.names(table.getTable().getVars());
    List<byte[][]> rows =
        Lists.newArrayList(
            Iterators.transform(table.getTable().rows(), RowCodec.of(names)::encode));
    Set<String> loose =
        names.stream()
            .filter(name -> rows.stream().anyMatch(row -> row[names.indexOf(name)].length == 0))
            .collect(Collectors.toSet());
    return new DistributedTable(names, request.committed.spark.parallelize(rows, 1), null, loose);
  }

  private DistributedTable search(OpPropFunc call) {
    if (!SearchFunction.isSearch(call)) {
      throw Request.refusal("the property function <" + call.getProperty().getURI() + ">");
    }
    List<Node> places = SearchFunction.list(call.getSubjectArgs());
    if (SearchFunction.list(call.getObjectArgs()).stream().anyMatch(Node::isVariable)) {
      throw Request.refusal("a variable among the arguments of cairn:search");
    }
    ConceptTree tree = SearchFunction.searched(call);
    if (places.isEmpty() || places.size() > 2) {
      throw new CairnException(
          CairnException.Kind.QUERY, "the subject list of cairn:search takes 1 to 2 terms");
    }
    DistributedTable hits =
        Expansion.bind(
            new Tree(request, tree, places.size() == 2).members(), Tree.MEMBER, places.get(0));
    return places.size() == 2 ? Expansion.bind(hits, Tree.SCORE, places.get(1)) : hits;
  }

  private DistributedTable modify(Op1 op) {
    if (op instanceof OpProject project) {
      return evaluate(op.getSubOp()).project(RowCodec.names(project.getVars()));
    } else if (op instanceof OpFilter) {
      return operator(op).apply(evaluate(op.getSubOp()));
    } else if (op instanceof OpExtend extend) {

      DistributedTable rows = evaluate(op.getSubOp());
      List<String> added = RowCodec.names(extend.getVarExprList().getVars());
      return operator(op)
          .apply(
              rows,
              Stream.concat(rows.columns().stream(), added.stream()).distinct().toList(),
              Sets.union(rows.loose(), Set.copyOf(added)));
    } else if (op instanceof OpDistinct || op instanceof OpReduced) {
      DistributedTable rows = evaluate(op.getSubOp());
      rows = rows.project(rows.columns().stream().filter(Var::isNamedVarName).toList());
      return rows.partitions() == 1 ? operator(op).apply(rows) : rows.distinct(partitions);
    } else if (op instanceof OpOrder) {
      return operator(op).apply(evaluate(op.getSubOp()).gathered());
    } else if (op instanceof OpTopN) {
      Operator top = operator(op);
      return top.apply(top.apply(evaluate(op.getSubOp())).gathered());
    } else if (op instanceof OpSlice slice) {
      DistributedTable rows = evaluate(op.getSubOp());
      if (slice.getLength() != Query.NOLIMIT) {
        rows =
            operator(
                    new OpSlice(
                        op,
                        0,
                        LongMath.saturatedAdd(Math.max(0, slice.getStart()), slice.getLength())))
                .apply(rows);
      }
      return operator(op).apply(rows.gathered());
    } else if (op instanceof OpGroup group) {
      return group(group, evaluate(op.getSubOp()));
    }
    throw Request.refusal(op.getName().toUpperCase(Locale.ROOT));
  }

  /** Counts are taken in each partition first, and then added up. */
  private DistributedTable group(OpGroup group, DistributedTable input) {
    List<String> keys = RowCodec.names(group.getGroupVars().getVars());
    List<String> columns = new ArrayList<>(keys);
    group.getAggregators().forEach(aggregate -> columns.add(aggregate.getVar().getVarName()));
    Set<String> loose =
        columns.stream()
            .filter(column -> input.place(column) < 0 || input.loose().contains(column))
            .collect(Collectors.toSet());
    DistributedTable rows = input;
    OpGroup last = group;
    if (group.getAggregators().stream()
        .map(ExprAggregator::getAggregator)
        .allMatch(function -> function instanceof AggCount || function instanceof AggCountVar)) {
      rows = operator(group).apply(input, columns, loose);
      VarExprList plain = new VarExprList();
      group.getGroupVars().getVars().forEach(plain::add);
      last =
          OpGroup.create(
              group,
              plain,
              group.getAggregators().stream()
                  .map(
                      count ->
                          new ExprAggregator(
                              count.getVar(), new AggSum(new ExprVar(count.getVar()))))
                  .toList());
    }
    VarExprList by = last.getGroupVars();
    int[] key =
        rows.places(
            RowCodec.names(
                by.getVars().stream().filter(variable -> !by.hasExpr(variable)).toList()));
    TermPartitioner spread = new TermPartitioner(key.length == 0 ? 1 : partitions);
    return operator(last)
        .apply(
            rows.send(spread.shards(), row -> spread.home(Cells.pack(Cells.pick(row, key)))),
            columns,
            loose);
  }

  private Operator operator(Op1 op) {
    return new Operator(op, now);
  }
}
