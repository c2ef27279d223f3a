package io.cairn.internal.facts.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Bytes;
import io.cairn.CairnException;
import io.cairn.internal.facts.Attribute;
import io.cairn.internal.facts.Extent;
import io.cairn.internal.facts.Facts;
import io.cairn.internal.facts.ReadContext;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.format.RangePoint;
import io.cairn.internal.index.store.Segment;
import io.cairn.internal.index.store.SetBuilder;
import io.cairn.internal.index.store.StorageErrors;
import io.cairn.internal.rdf.term.TermCodec;
import io.cairn.internal.rdf.value.Comparison;
import io.cairn.internal.rdf.value.InlineLiterals;
import io.cairn.internal.rdf.value.Value;
import java.io.IOException;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Finds individuals by a range of terms or of values. */
public final class RangeLookups {
  private RangeLookups() {}

  /** Returns the individuals whose IRIs start with a prefix. */
  public static Extent iriPrefix(Facts facts, String prefix) {
    ReadContext reading = facts.reading();
    byte[] start = Bytes.concat(new byte[] {TermCodec.IRI}, prefix.getBytes(UTF_8));
    UnaryOperator<RoaringBitmap> confirm =
        some ->
            facts
                .individuals()
                .among(
                    reading.filter(
                        some,
                        number ->
                            StringHelper.startsWith(
                                reading.dictionary().term(number), new BytesRef(start))));
    BytesRef indexed = new BytesRef(start, 0, Math.min(start.length, Fields.PLAIN_TERM_BYTES));
    // Counting would cost as much as listing, so a long list is taken to be as long as any.
    int few = 1024;
    return Extent.of(
        () -> {
          long count = withTerms(reading, indexed, few).getLongCardinality();
          return count < few ? count : facts.individuals().estimate();
        },
        () -> confirm.apply(withTerms(reading, indexed, Integer.MAX_VALUE)),
        confirm);
  }

  /** Returns false if no number of a view stands for a triple term. */
  public static boolean mayHaveTripleTerms(ReadContext reading) {
    return !withTerms(reading, new BytesRef(new byte[] {TermCodec.TRIPLE}), 1).isEmpty()
        || reading.view().imports().hasGuests();
  }

  private static RoaringBitmap withTerms(ReadContext reading, BytesRef prefix, int mostOfASegment) {
    SetBuilder found = reading.newSet();
    try {
      for (Segment segment : reading.view().segments()) {
        TermsEnum terms = Terms.getTerms(segment.reader(), Fields.TERM).iterator();
        BytesRef term = terms.seekCeil(prefix) == TermsEnum.SeekStatus.END ? null : terms.term();
        PostingsEnum docs = null;
        for (int live = 0;
            term != null && live < mostOfASegment && StringHelper.startsWith(term, prefix);
            term = terms.next()) {
          docs = terms.postings(docs, PostingsEnum.NONE);
          for (PostingsCursor walk = new PostingsCursor(reading, segment, docs, null);
              walk.next();
              live++) {
            found.add(walk.individual());
          }
        }
      }
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
    return found.build();
  }

  /** Returns the point of a bound, or throws if it is neither a number nor a date. */
  public static RangePoint point(Node bound) {
    RangePoint point = bound.isLiteral() ? RangePoint.of(TermCodec.encode(bound)) : null;
    if (point == null) {
      throw new CairnException(
          CairnException.Kind.QUERY,
          "a range is bounded by numbers or dates, not by " + NodeFmtLib.strNT(bound));
    }
    return point;
  }

  /** Returns the subjects with a value within bounds, as SPARQL compares them. */
  public static Extent between(
      ReadContext reading, Attribute attribute, @Nullable Node low, @Nullable Node high) {
    boolean isDate = point(low != null ? low : requireNonNull(high)).isDate();
    Extent around =
        attribute.subjectsAround(
            low == null ? new RangePoint(isDate, Double.NEGATIVE_INFINITY) : point(low),
            high == null ? new RangePoint(isDate, Double.POSITIVE_INFINITY) : point(high));
    Value from = low == null ? null : Value.of(low);
    Value to = high == null ? null : Value.of(high);
    IntPredicate within =
        subject ->
            Iterables.any(
                attribute.values(subject),
                literal -> {
                  Value value = Value.of(literal);
                  return isOrdered(from, value) && isOrdered(value, to);
                });
    return Extent.of(
        around::estimate,
        () -> reading.filter(around.all(), within),
        some -> reading.filter(some, within));
  }

  private static boolean isOrdered(@Nullable Value one, @Nullable Value other) {
    return one == null
        || other == null
        || Comparison.LESS_OR_EQUAL.apply(one, other) == InlineLiterals.TRUE;
  }
}
