package io.cairn.internal.query.watch;

import com.google.common.collect.Lists;
import io.cairn.CairnException;
import io.cairn.internal.query.sparql.QueryAlgebra;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.OpDistinctReduced;
import org.apache.jena.sparql.algebra.op.OpExtendAssign;
import org.apache.jena.sparql.algebra.op.OpFilter;
import org.apache.jena.sparql.algebra.op.OpGroup;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpOrder;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.algebra.op.OpSlice;
import org.apache.jena.sparql.algebra.op.OpTable;
import org.apache.jena.sparql.algebra.table.TableN;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.BindingFactory;

/**
 * A {@code SELECT}, taken apart so that it can be evaluated for some values of a variable only.
 *
 * <p>Its rows are worked out with their anchors, which the query need not select, and with their
 * repeats. The projection and {@code DISTINCT} are left to the {@link AnswerRows}.
 */
final class QueryShape {
  final QueryAlgebra algebra;
  final List<Var> columns;
  final List<Read> reads;
  final List<Var> anchors;
  final boolean isDistinct;
  final boolean isRepeatable;
  private final Parts parts;

  /**
   * An algebra expression as a body, and the operators above it that keep apart the rows of
   * different anchors.
   */
  private record Parts(boolean isDistinct, List<Op1> above, Op body) {
    static Parts of(Op query) {
      Op op = query instanceof OpDistinctReduced distinct ? distinct.getSubOp() : query;
      op = op instanceof OpProject project ? project.getSubOp() : op;
      List<Op1> above = new ArrayList<>();
      for (boolean isGrouped = false;
          op instanceof OpOrder
              || op instanceof OpFilter
              || op instanceof OpExtendAssign
              || (op instanceof OpGroup && !isGrouped);
          op = ((Op1) op).getSubOp()) {
        isGrouped |= op instanceof OpGroup;
        above.add((Op1) op);
      }
      return new Parts(query instanceof OpDistinctReduced, above, op);
    }
  }

  QueryShape(Query query) {
    if (!query.isSelectType()) {
      throw new CairnException(CairnException.Kind.QUERY, "only a SELECT can be watched");
    }
    query.ensureResultVars();
    algebra = new QueryAlgebra(query);
    columns = List.copyOf(query.getProjectVars());
    parts = Parts.of(algebra.op());
    isDistinct = parts.isDistinct;
    Parts calls = Parts.of(algebra.withCalls());
    Reads found =
        Reads.of(
            calls.above,
            calls.body,
            !(calls.body instanceof OpSlice),
            query.hasDatasetDescription());
    reads = found.all();
    isRepeatable = found.isRepeatable();
    anchors = reads.stream().map(Read::anchor).filter(Objects::nonNull).distinct().toList();
  }

  /** Returns the variables of a row: the selected ones, and then the other anchors. */
  List<Var> cells() {
    return Stream.concat(
            columns.stream(), anchors.stream().filter(anchor -> !columns.contains(anchor)))
        .toList();
  }

  /** Returns what finds all rows. */
  Op whole() {
    return around(parts.body);
  }

  /** Returns what finds the rows in which an anchor has one of some values. */
  Op restricted(Var anchor, Set<Node> values) {
    TableN table = new TableN(List.of(anchor));
    values.forEach(value -> table.addBinding(BindingFactory.binding(anchor, value)));
    return around(OpJoin.create(OpTable.create(table), parts.body));
  }

  private Op around(Op body) {
    Op op = body;
    for (Op1 above : Lists.reverse(parts.above)) {
      op = above.copy(op);
    }
    return new OpProject(op, cells());
  }
}
