package io.cairn.internal.query.expr;

import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineLiterals;
import java.util.Arrays;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.aggregate.AggAvg;
import org.apache.jena.sparql.expr.aggregate.AggAvgDistinct;
import org.apache.jena.sparql.expr.aggregate.AggCount;
import org.apache.jena.sparql.expr.aggregate.AggCountDistinct;
import org.apache.jena.sparql.expr.aggregate.AggCountVar;
import org.apache.jena.sparql.expr.aggregate.AggCountVarDistinct;
import org.apache.jena.sparql.expr.aggregate.AggGroupConcat;
import org.apache.jena.sparql.expr.aggregate.AggGroupConcatDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMax;
import org.apache.jena.sparql.expr.aggregate.AggMaxDistinct;
import org.apache.jena.sparql.expr.aggregate.AggMin;
import org.apache.jena.sparql.expr.aggregate.AggMinDistinct;
import org.apache.jena.sparql.expr.aggregate.AggSample;
import org.apache.jena.sparql.expr.aggregate.AggSampleDistinct;
import org.apache.jena.sparql.expr.aggregate.AggSum;
import org.apache.jena.sparql.expr.aggregate.AggSumDistinct;
import org.apache.jena.sparql.expr.aggregate.Aggregator;
import org.jspecify.annotations.Nullable;

/** Makes the aggregates. But for COUNT, an error or an unbound value spoils its group's result. */
public final class Aggregates {
  private Aggregates() {}

  /** The visible slots are those by which COUNT(DISTINCT *) tells rows apart. */
  public static Aggregate of(
      Aggregator aggregator, ExpressionCompiler compiler, Scratch scratch, int[] visibleSlots) {
    Arena arena = compiler.newArena();
    if (aggregator instanceof AggCount || aggregator instanceof AggCountDistinct) {
      // A column of any bound id makes every row count.
      Operation always = new Constant(arena, NodeValue.TRUE, () -> InlineLiterals.TRUE);
      DistinctRows distinct =
          aggregator instanceof AggCount ? null : new DistinctRows(arena, scratch, visibleSlots);
      return new Reduced(arena, always, distinct, new Count(scratch));
    }
    Reduction reduction = reductionOf(aggregator, arena, scratch);
    if (reduction == null) {
      return new JenaAggregate(aggregator, compiler, arena);
    }
    boolean isDistinct =
        aggregator instanceof AggCountVarDistinct
            || aggregator instanceof AggSumDistinct
            || aggregator instanceof AggAvgDistinct
            || aggregator instanceof AggGroupConcatDistinct;
    return new Reduced(
        arena,
        compiler.compile(aggregator.getExprList().get(0), arena),
        isDistinct ? new DistinctRows(arena, scratch, null) : null,
        reduction);
  }

  private static @Nullable Reduction reductionOf(
      Aggregator aggregator, Arena arena, Scratch scratch) {
    if (aggregator instanceof AggCountVar || aggregator instanceof AggCountVarDistinct) {
      return new Count(scratch);
    } else if (aggregator instanceof AggSum || aggregator instanceof AggSumDistinct) {
      return new Sum(arena, scratch, /* averages= */ false);
    } else if (aggregator instanceof AggAvg || aggregator instanceof AggAvgDistinct) {
      return new Sum(arena, scratch, /* averages= */ true);
    } else if (aggregator instanceof AggMin || aggregator instanceof AggMinDistinct) {
      return new Pick(arena, scratch, -1);
    } else if (aggregator instanceof AggMax || aggregator instanceof AggMaxDistinct) {
      return new Pick(arena, scratch, 1);
    } else if (aggregator instanceof AggSample || aggregator instanceof AggSampleDistinct) {
      return new Pick(arena, scratch, 0);
    } else if (aggregator instanceof AggGroupConcat concat) {
      return new GroupConcat(arena, scratch, concat.getSeparator());
    }
    return aggregator instanceof AggGroupConcatDistinct concat
        ? new GroupConcat(arena, scratch, concat.getSeparator())
        : null;
  }

  private record Reduced(
      Arena arena, Operation argument, @Nullable DistinctRows distinct, Reduction reduction)
      implements Aggregate {
    @Override
    public void add(Batch rows, int[] groups, int groupCount) {
      reduction.reserve(groupCount);
      arena.inParts(
          rows,
          (part, from) -> {
            long[] values = argument.evaluate(part);
            int[] own = from == 0 ? groups : Arrays.copyOfRange(groups, from, from + part.size());
            if (distinct == null) {
              reduction.add(values, own, part.size());
            } else {
              distinct.addNew(part.toBatch(), values, own, reduction);
            }
          });
    }

    @Override
    public long result(int group) {
      reduction.reserve(group + 1);
      return reduction.result(group);
    }
  }

  private static final class Count implements Reduction {
    private final Longs counts;

    Count(Scratch scratch) {
      counts = new Longs(scratch);
    }

    @Override
    public void reserve(int groupCount) {
      counts.reserve(groupCount);
    }

    @Override
    public void add(long[] values, int[] groups, int count) {
      for (int row = 0; row < count; ) {
        int group = groups[row];
        int bound = 0;
        for (; row < count && groups[row] == group; row++) {
          bound += values[row] != Ids.UNBOUND ? 1 : 0;
        }
        counts.set(group, counts.get(group) + bound);
      }
    }

    @Override
    public long result(int group) {
      return InlineLiterals.ofInteger(counts.get(group));
    }
  }
}
