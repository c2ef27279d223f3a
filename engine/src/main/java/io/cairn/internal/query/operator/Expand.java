package io.cairn.internal.query.operator;

import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import io.cairn.internal.rdf.value.IdList;
import java.util.BitSet;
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

  /** Makes an expansion, which takes no literals if it is given no attribute. */
  public Expand(
      Terms terms,
      int from,
      Relation relation,
      @Nullable Attribute attribute,
      int to,
      BitSet kept) {
    this.terms = terms;
    this.from = from;
    this.to = new int[] {to};
    this.relation = relation.size() == 0 ? null : relation;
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
    int row = first;
    for (; row < end && targets.size() < Batch.MAX_ROWS; row++) {
      int before = targets.size();
      if (relation != null) {
        relation.ids((int) sources[row], targets);
      }
      if (attribute != null) {
        attribute.ids((int) sources[row], terms, targets);
      }
      out.add(row, targets.size() - before);
      terms.reading().tick();
    }
    terms.reading().tick(targets.size());
    return row;
  }
}
