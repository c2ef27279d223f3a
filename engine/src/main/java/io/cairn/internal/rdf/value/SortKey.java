package io.cairn.internal.rdf.value;

import io.cairn.internal.rdf.term.TermCodec;
import org.apache.jena.graph.Node;
import org.apache.lucene.util.BytesRef;

/**
 * A term's place in the total order of ORDER BY, MIN and MAX: by {@linkplain Value.Space space},
 * then by value, then by lexical form, and last by datatype.
 */
public record SortKey(Value value, BytesRef term) implements Comparable<SortKey> {
  public static SortKey of(BytesRef term) {
    return new SortKey(Value.of(term), term);
  }

  public static SortKey of(Node term) {
    return of(new BytesRef(TermCodec.encode(term)));
  }

  @Override
  public int compareTo(SortKey other) {
    int order = value.space().compareTo(other.value.space());
    order = order != 0 ? order : value.sortWithin(other.value);
    order = order != 0 ? order : TermCodec.text(term).compareTo(TermCodec.text(other.term));
    return order != 0 ? order : datatype().compareTo(other.datatype());
  }

  /** Terms with one value and one text can differ only in these. A plain string comes first. */
  private String datatype() {
    return TermCodec.isTyped(term.bytes[term.offset])
        ? TermCodec.datatypeIri(BytesRef.deepCopyOf(term).bytes)
        : "";
  }

  /** Returns a number above {@link Long#MIN_VALUE} that never decreases along this order. */
  public long prefix() {
    return prefix(value.space(), value.abbreviation());
  }

  /** Returns the {@link #prefix()} of an inline number or date. */
  public static long prefixOfInline(long id) {
    return InlineDates.isDate(id)
        ? prefix(Value.Space.DATE, Numeric.abbreviate((double) InlineDates.instantMillis(id)))
        : prefix(Value.Space.NUMBER, Numeric.abbreviate(InlineNumbers.doubleValue(id)));
  }

  @SuppressWarnings("EnumOrdinal") // spaces are declared in their order
  private static long prefix(Value.Space space, long abbreviation) {
    return (space.ordinal() - 7L) << 60 | abbreviation >>> 4;
  }
}
