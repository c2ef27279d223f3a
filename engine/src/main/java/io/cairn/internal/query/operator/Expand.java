package io.cairn.internal.query.operator;

import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.IdList;
import java.util.BitSet;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * Binds a variable to the neighbours of an individual in one relation, and to its literals there.
 */
public final class Expand implements Operator {
  private final Terms terms;
  private final int from;
  private final int[] to;
  private final @Nullable Relation relation;
  private final @Nullable Attribute attribute;
  private final BitSet kept;

  /** For each row, where its targets end. */
  private int[] ends = {};

  /**
   * Makes an expansion, which takes no individuals without a relation, and no literals without an
   * attribute.
   */
  public Expand(
      Terms terms,
      int from,
      @Nullable Relation relation,
      @Nullable Attribute attribute,
      int to,
      BitSet kept) {
    this.terms = terms;
    this.from = from;
    this.to = new int[] {to};
    this.relation = relation == null || relation.size() == 0 ? null : relation;
    this.attribute = attribute;
    this.kept = kept;
  }

  @Override
  public Batches apply(Batch input) {
    long[] sources = input.column(from);
    Extensions out = new Extensions(input, to, kept);
    return new Batches() {
      private int row;

      @Override
      public @Nullable Batch next() {
        if (out.size() == 0 && row < input.size()) {
          row = fill(sources, row, input.size(), out);
        }
        return out.take();
      }
    };
  }

  private int fill(long[] sources, int first, int end, Extensions out) {
    IdList targets = out.column(0);
    ends = ArrayUtil.growNoCopy(ends, end);
    int row = first;
    while (row < end && targets.size() < Batch.MAX_ROWS) {
      int reached = readRun(sources, row, end, targets);
      row = reached > row ? reached : readOne(sources, row, targets);
    }
    out.addAll(first, row, ends);
    terms.reading().tick(Math.max(row - first, targets.size()));
    return row;
  }

  private int readRun(long[] sources, int row, int end, IdList targets) {
    if (relation != null) {
      return attribute != null ? row : relation.readRun(sources, row, end, targets, ends);
    }
    return attribute != null ? attribute.readRun(sources, row, end, targets, ends) : row;
  }

  private int readOne(long[] sources, int row, IdList targets) {
    if (relation != null) {
      relation.ids((int) sources[row], targets);
    }
    if (attribute != null) {
      attribute.ids((int) sources[row], terms, targets);
    }
    ends[row] = targets.size();
    return row + 1;
  }
}
