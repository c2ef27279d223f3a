package io.cairn.internal.query.expr;

import io.cairn.internal.facts.Terms;
import io.cairn.internal.rdf.value.Ids;
import io.cairn.internal.rdf.value.InlineDates;
import io.cairn.internal.rdf.value.InlineNumbers;
import io.cairn.internal.rdf.value.SortKey;
import org.jspecify.annotations.Nullable;

/**
 * The total order of ORDER BY, MIN and MAX on ids: no term comes first, then see {@link SortKey}.
 */
public final class TermOrder {
  private static final int MOST_REMEMBERED = 1 << 12;
  private static final int LONGEST_REMEMBERED = 512;

  private final Terms terms;

  /** The keys of recent ids, by hash. The table grows with the number of misses. */
  private long[] ids = new long[4];

  private @Nullable SortKey[] keys = new SortKey[4];
  private int misses;

  public TermOrder(Terms terms) {
    this.terms = terms;
  }

  /** Returns 0 only for the same term. */
  public int compare(long one, long other) {
    if (one == other
        || one == Ids.UNBOUND
        || other == Ids.UNBOUND
        || (InlineNumbers.isXsdInteger(one) && InlineNumbers.isXsdInteger(other))) {
      return Long.compare(one, other);
    }
    int order = 0;
    if (InlineDates.isDate(one) && InlineDates.isDate(other)) {
      order = Long.compare(InlineDates.instantMillis(one), InlineDates.instantMillis(other));
    } else if (InlineNumbers.isNumber(one) && InlineNumbers.isNumber(other)) {
      order = Double.compare(InlineNumbers.doubleValue(one), InlineNumbers.doubleValue(other));
    }
    return order != 0 ? order : key(one).compareTo(key(other));
  }

  /** Returns a signed abbreviation: of two terms, one with a lesser prefix comes first. */
  public long prefix(long id) {
    if (InlineNumbers.isNumber(id) || InlineDates.isDate(id)) {
      return SortKey.prefixOfInline(id);
    }
    return id == Ids.UNBOUND ? Long.MIN_VALUE : key(id).prefix();
  }

  SortKey key(long id) {
    int place = (int) ((id * 0x9E3779B97F4A7C15L) >>> 48) & (ids.length - 1);
    SortKey key = keys[place];
    if (key != null && ids[place] == id) {
      return key;
    }
    terms.reading().tick();
    key = SortKey.of(terms.bytes(id));
    if (ids.length < MOST_REMEMBERED && ++misses > 4 * ids.length) {
      ids = new long[4 * ids.length];
      keys = new SortKey[ids.length];
    } else if (key.term().length <= LONGEST_REMEMBERED) {
      ids[place] = id;
      keys[place] = key;
    }
    return key;
  }
}
