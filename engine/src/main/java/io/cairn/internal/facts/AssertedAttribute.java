package io.cairn.internal.facts;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import io.cairn.internal.index.format.Cardinalities;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Literal;
import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.index.store.ValueCursor;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.IdList;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The literals of one relation, read from its columns within a scope. */
final class AssertedAttribute implements Attribute {
  private final AssertedFacts facts;
  private final ReadContext reading;
  private final int relation;
  private final Cardinalities cardinalities;
  private final ValueCursor cursor;
  private final IntPredicate inScope;

  AssertedAttribute(AssertedFacts facts, int relation, Cardinalities cardinalities) {
    this.facts = facts;
    this.reading = facts.reading();
    this.relation = relation;
    this.cardinalities = cardinalities;
    this.cursor = new ValueCursor(reading.view(), relation);
    this.inScope = facts.scope()::includes;
  }

  @Override
  public long size() {
    return facts.capped(cardinalities.literals());
  }

  @Override
  public Iterable<Node> values(int subject) {
    return Iterables.transform(literals(subject), Literal::node);
  }

  @Override
  public void ids(int subject, Terms terms, IdList into) {
    if (!cursor.tryIds(subject, inScope, into)) {
      literals(subject).forEach(literal -> into.add(literal.id()));
    }
  }

  @Override
  public int readRun(long[] members, int from, int to, IdList into, int[] ends) {
    return facts.ignoresGraphs() ? cursor.readRun(members, from, to, into, ends) : from;
  }

  private Iterable<Literal> literals(int subject) {
    Iterable<Literal> literals = cursor.literals(subject);
    if (!reading.view().hasNamedGraphs()) {
      return facts.isTotal() ? literals : List.of();
    }
    return () -> distinctInScope(literals.iterator());
  }

  /** A literal's copies in several graphs lie together, among any others of the same hash. */
  private Iterator<Literal> distinctInScope(Iterator<Literal> literals) {
    List<Literal> sameHash = new ArrayList<>();
    return new AbstractIterator<>() {
      @Override
      protected @Nullable Literal computeNext() {
        while (literals.hasNext()) {
          reading.tick();
          Literal next = literals.next();
          if (inScope.test(next.graph())) {
            sameHash.removeIf(seen -> seen.hash() != next.hash());
            if (sameHash.stream().noneMatch(next::hasTermOf)) {
              sameHash.add(next);
              return next;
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
    for (Literal found : cursor.matching(subject, wanted)) {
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
        some ->
            reading.filter(
                some,
                s -> facts.isTotal() ? cursor.degree(s) > 0 : !Iterables.isEmpty(literals(s)));
    return Extent.of(
        this::size,
        () -> {
          if (facts.isSmallerThan(cardinalities::literals)) {
            return probe.apply(facts.subjectsInScope());
          }
          RoaringBitmap listed = facts.membersOf(Keys.values(relation));
          return facts.isTotal() ? listed : probe.apply(listed);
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

  /** A set that the index narrows down and the columns confirm. */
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
