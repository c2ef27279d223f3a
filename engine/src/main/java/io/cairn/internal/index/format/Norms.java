package io.cairn.internal.index.format;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What the norms of the two fields of words say. A length is a number of words, stop words aside. A
 * record has the lengths of its whole individual, pages included, and a page has its own.
 *
 * <pre>
 * text   length &lt;&lt; 5 | shift     the length of the values that are not names
 * name   length + 1              the length of the names
 * </pre>
 *
 * <p>Word i of a document's value v has the position {@code v << shift | i}. The values of an
 * individual's document are its literals, {@linkplain #number numbered} from the longest, and then
 * the readings of its local name. A document with no term in a field has the norm 0.
 */
public final class Norms {
  private static final int SHIFT_BITS = 5;

  private Norms() {}

  /** Returns the shift of a document whose longest value has so many words. */
  public static int shiftFor(int longestValue) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, longestValue));
  }

  public static long ofText(long length, int shift) {
    return length << SHIFT_BITS | shift;
  }

  public static long ofNames(long length) {
    return length + 1;
  }

  public static long textLength(long norm) {
    return norm >>> SHIFT_BITS;
  }

  public static long nameLength(long norm) {
    return Math.max(0, norm - 1);
  }

  public static int shift(long textNorm) {
    return (int) textNorm & ((1 << SHIFT_BITS) - 1);
  }

  /**
   * Returns the literals of a document, which are given in order, by their numbers as values. The
   * longest changes places with the first, so that most words have positions that fit one byte.
   */
  public static List<Literal> number(List<Literal> literals) {
    int longest = 0;
    for (int i = 1; i < literals.size(); i++) {
      longest = literals.get(i).length() > literals.get(longest).length() ? i : longest;
    }
    if (longest == 0) {
      return literals;
    }
    List<Literal> values = new ArrayList<>(literals);
    Collections.swap(values, 0, longest);
    return values;
  }
}
