package io.cairn.internal.rdf.value;

/**
 * A term as one 64-bit id, whose highest four bits are a tag.
 *
 * <pre>
 * INDIVIDUAL  the number of an IRI, blank node or triple term of the index; 0 is no term at all
 * STORED      where a literal lies in one view of the index
 * LOCAL       the index of a term in one query's own table
 * all others  an inline literal: the id spells out its value and how that was written
 * </pre>
 *
 * <p>A literal that can be inline always is. So two ids stand for the same term exactly when they
 * are equal, unless one of them is stored: the same text may lie in several places.
 */
public final class Ids {
  /** What a variable without a value holds, and what an expression yields for an error. */
  public static final long UNBOUND = 0;

  public static final int INDIVIDUAL = 0;
  public static final int STORED = 1;
  public static final int LOCAL = 2;

  private static final int TAG_SHIFT = 60;

  private Ids() {}

  public static long of(int tag, long payload) {
    return ((long) tag << TAG_SHIFT) | payload;
  }

  public static int tag(long id) {
    return (int) (id >>> TAG_SHIFT);
  }

  public static long payload(long id) {
    return id & ((1L << TAG_SHIFT) - 1);
  }

  /** Tells whether an id is a number of the index, and so may be cast to an int. */
  public static boolean isIndividual(long id) {
    return id != UNBOUND && tag(id) == INDIVIDUAL;
  }

  public static boolean isInline(long id) {
    return tag(id) > LOCAL;
  }
}
