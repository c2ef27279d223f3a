package io.cairn.internal.facts;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The literals of one relation, read from the records within a scope. */
final class AssertedAttribute implements Attribute {
  private final AssertedFacts facts;
  private final ReadContext reading;
  private final int relation;
  private final Cardinalities cardinalities;

  AssertedAttribute(AssertedFacts facts, int relation, Cardinalities cardinalities) {
    this.facts = facts;
    this.reading = facts.reading();
    this.relation = relation;
    this.cardinalities = cardinalities;
  }

  @Override
  public long size() {
    return facts.capped(cardinalities.literals());
  }

  @Override
  public Iterable<Node> values(int subject) {
    if (cardinalities.literals() == 0) {
      return List.of();
    }
    Iterable<Literal> literals = reading.records().literals(subject, relation);
    if (!reading.view().hasNamedGraphs()) {
      return facts.isTotal() ? Iterables.transform(literals, Literal::node) : List.of();
    }
    return () -> distinctInScope(literals.iterator());
  }

  /** A literal's copies in several graphs lie together, among any others of the same hash. */
  private Iterator<Node> distinctInScope(Iterator<Literal> literals) {
    List<Literal> sameHash = new ArrayList<>();
    return new AbstractIterator<>() {
      @Override
      protected @Nullable Node computeNext() {
        while (literals.hasNext()) {
          reading.tick();
          Literal next = literals.next();
          if (facts.scope().includes(next.graph())) {
            sameHash.removeIf(seen -> seen.hash() != next.hash());
            if (sameHash.stream().noneMatch(seen -> Arrays.equals(seen.term(), next.term()))) {
              sameHash.add(next);
              return next.node();
            }
          }
        }
        return endOfData();
      }
    };
  }

  @Override
  public boolean holds(int subject, Node literal) {
    return holds(subject, wanted(literal));
  }

  private boolean holds(int subject, Literal wanted) {
    for (Literal found : reading.records().matching(subject, wanted)) {
      if (facts.scope().includes(found.graph())) {
        return true;
      }
    }
    return false;
  }

  private Literal wanted(Node literal) {
    return new Literal(relation, Keys.DEFAULT_GRAPH, TermCodec.encode(literal));
  }

  @Override
  public Extent subjects() {
    if (cardinalities.literals() == 0) {
      return Extent.EMPTY;
    }
    UnaryOperator<RoaringBitmap> probe =
        some -> reading.filter(some, s -> !Iterables.isEmpty(values(s)));
    return Extent.of(
        this::size,
        () -> {
          if (facts.isSmallerThan(cardinalities::literals)) {
            return probe.apply(facts.subjectsInScope());
          }
          RoaringBitmap listed =
              facts.remembered(
                  Fields.SUBJ_OF,
                  relation,
                  cardinalities.version(),
                  () -> reading.postings().individuals(Fields.SUBJ_OF, Fields.numberOf(relation)));
          return facts.isTotal() && cardinalities.edges() == 0 ? listed : probe.apply(listed);
        },
        probe);
  }

  @Override
  public Extent subjects(Node literal) {
    if (cardinalities.literals() == 0) {
      return Extent.EMPTY;
    }
    Literal wanted = wanted(literal);
    BytesRef term = Fields.literalOf(wanted.hash(), relation);
    long estimate = reading.postings().estimate(Fields.LITERAL, term);
    return new Verified(
        facts.capped(estimate),
        () ->
            facts.isSmallerThan(() -> estimate)
                ? facts.subjectsInScope()
                : reading.postings().individuals(Fields.LITERAL, term),
        some -> reading.filter(some, subject -> holds(subject, wanted)));
  }

  @Override
  public Extent subjectsAround(RangePoint low, RangePoint high) {
    byte[] from = new RangePoint(low.isDate(), low.value() - low.slack()).encode(relation);
    byte[] to = new RangePoint(high.isDate(), high.value() + high.slack()).encode(relation);
    return Extent.of(
        () -> reading.postings().estimateRange(from, to),
        () -> reading.postings().inRange(from, to),
        UnaryOperator.identity());
  }

  /** A set that the index narrows down and the records confirm. */
  private record Verified(
      long estimate, Supplier<RoaringBitmap> listed, UnaryOperator<RoaringBitmap> confirm)
      implements Extent {
    @Override
    public RoaringBitmap all() {
      return confirm.apply(listed.get());
    }

    @Override
    public RoaringBitmap among(RoaringBitmap candidates) {
      boolean narrows = estimate < candidates.getLongCardinality();
      return confirm.apply(narrows ? RoaringBitmap.and(candidates, listed.get()) : candidates);
    }
  }
}
