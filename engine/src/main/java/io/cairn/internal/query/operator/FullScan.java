package io.cairn.internal.query.operator;

import com.google.common.collect.Iterators;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.Relation;
import io.cairn.internal.facts.Terms;
import io.cairn.internal.query.batch.Batch;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Matches a pattern whose subject and object are two open variables, by reading whole posting lists
 * in order.
 */
public record FullScan(
    Facts facts, Terms terms, TriplePattern pattern, boolean takesLiterals, BitSet kept)
    implements Operator {
  /** Tells whether a pattern is one for this operator, in rows that bind some variables. */
  public static boolean fits(TriplePattern pattern, BitSet bound) {
    BitSet slots = new BitSet();
    pattern.addSlotsTo(slots);
    return !slots.intersects(bound)
        && pattern.subject().isVariable()
        && slots.cardinality() == (pattern.predicate().isVariable() ? 3 : 2)
        && pattern.object().isVariable();
  }

  @Override
  public Batches apply(Batch input) {
    RoaringBitmap relations =
        pattern.predicate().isVariable()
            ? facts.relations()
            : RoaringBitmap.bitmapOf((int) pattern.predicate().id());
    return Batches.ofEachRow(
        input,
        row ->
            Batches.concat(
                Iterators.transform(relations.iterator(), relation -> scan(row, relation))));
  }

  private Batches scan(Batch row, int number) {
    facts.reading().tick();
    Batch start =
        pattern.predicate().isVariable() ? row.with(pattern.predicate().slot(), number) : row;
    Relation relation = facts.relation(number);
    Attribute attribute = facts.attribute(number);
    Batches links =
        relation.size() == 0
            ? Batches.NONE
            : scan(start, relation.possibleSources(), relation, null);
    Batches literals =
        !takesLiterals || attribute.size() == 0
            ? Batches.NONE
            : scan(start, attribute.subjects(), null, attribute);
    return Batches.concat(List.of(links, literals).iterator());
  }

  private Batches scan(
      Batch start, Extent subjects, @Nullable Relation relation, @Nullable Attribute attribute) {
    int subject = pattern.subject().slot();
    return Pipeline.of(
            facts.reading(),
            List.of(
                new SetScan(facts.reading(), subject, subjects, null, kept),
                new Expand(terms, subject, relation, attribute, pattern.object().slot(), kept)))
        .apply(start);
  }
}
