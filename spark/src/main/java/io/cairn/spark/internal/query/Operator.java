package io.cairn.spark.internal.query;

import com.google.common.collect.Iterators;
import io.cairn.internal.query.expr.StandardAlgebra;
import io.cairn.internal.query.sparql.Sandbox;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.spark.internal.flow.DistributedTable;
import io.cairn.spark.internal.flow.SerializedValue;
import io.cairn.spark.internal.flow.Shard;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.query.ARQ;
import org.apache.jena.shared.PrefixMapping;
import org.apache.jena.sparql.ARQConstants;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpExtend;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.op.OpTopN;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.engine.ExecutionContext;
import org.apache.jena.sparql.engine.QueryIterator;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.iterator.QueryIterPlainWrapper;
import org.apache.jena.sparql.engine.iterator.QueryIterSort;
import org.apache.jena.sparql.engine.iterator.QueryIterTopN;
import org.apache.jena.sparql.engine.main.QC;
import org.apache.jena.sparql.sse.SSE;
import org.apache.jena.sparql.util.Context;
import org.jspecify.annotations.Nullable;

/** One operator of the SPARQL algebra, which an executor runs on the rows of a partition. */
final class Operator implements Serializable {
  private static final long serialVersionUID = 1L;

  /** An order of more rows than this goes through the executor's disk. */
  private static final long ROWS_SORTED_ON_THE_HEAP = 500_000;

  /** Expressions have no serial form, but they have a syntax. */
  private final String text;

  private final byte[] now;

  private transient @Nullable Op op;
  private transient @Nullable ExecutionContext context;

  /** Takes an operator, whatever its operand, and the time that {@code NOW()} gives. */
  Operator(Op1 op, Node now) {
    this.text = op.copy(OpTable.unit()).toString(PrefixMapping.Factory.create());
    this.now = TermCodec.encode(now);
  }

  /** Runs on each partition alone, and gives rows with these columns. */
  DistributedTable apply(DistributedTable input, List<String> columns, Set<String> loose) {
    List<String> given = input.columns();
    List<String> wanted = List.copyOf(columns);
    return new DistributedTable(
        columns, input.rows().mapPartitions(rows -> apply(rows, given, wanted)), null, loose);
  }

  /** Does the same, where the columns stay as they are. */
  DistributedTable apply(DistributedTable input) {
    return apply(input, input.columns(), input.loose());
  }

  Iterator<byte[][]> apply(Iterator<byte[][]> rows, List<String> given, List<String> wanted) {
    if (op == null || context == null) {
      SerializedValue.loadLibraries();
      Context settings = ARQ.getContext().copy();
      settings.set(ARQConstants.sysCurrentTime, TermCodec.decode(now));
      settings.set(ARQ.spillToDiskThreshold, ROWS_SORTED_ON_THE_HEAP);
      op = StandardAlgebra.apply(Sandbox.confine(SSE.parseOp(text), settings));
      context = ExecutionContext.create(DatasetGraphFactory.empty(), settings);
    }
    return Iterators.transform(
        run(op, Iterators.transform(rows, RowCodec.of(given)::decode), context),
        RowCodec.of(wanted)::encode);
  }

  private static Iterator<Binding> run(Op op, Iterator<Binding> input, ExecutionContext context) {
    Expressions expressions = new Expressions(context, Shard::checkpoint);
    if (op instanceof OpFilter filter) {
      return Iter.filter(
          input,
          row ->
              filter.getExprs().getList().stream()
                  .allMatch(condition -> expressions.holds(condition, row)));
    }
    if (op instanceof OpExtend extend) {
      return expressions.extend(input, extend.getVarExprList());
    }
    QueryIterator rows = QueryIterPlainWrapper.create(input, context);
    if (op instanceof OpOrder order) {
      return new QueryIterSort(
          rows, StandardAlgebra.order(order.getConditions(), context), context);
    }
    return op instanceof OpTopN top
        ? new QueryIterTopN(
            rows,
            StandardAlgebra.order(top.getConditions(), context),
            top.getLimit(),
            false,
            context)
        : QC.execute(op, rows, context);
  }
}
