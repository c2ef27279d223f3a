package io.cairn.internal.rdf.input;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Finds the next byte that needs attention, eight at a time. The array must hold a line end with
 * seven more bytes after it.
 *
 * <p>Subtracting n from each byte of a word sets the top bit of those below n. A borrow can flag a
 * later byte falsely, but never an earlier one, and only the first is used.
 */
final class ByteScan {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH = 0x0101010101010101L;
  private static final long TOP_BITS = EACH << 7;

  private ByteScan() {}

  /** Finds an angle bracket, a backslash, a space, a control character or a non-ASCII byte. */
  static int inIri(byte[] bytes, int from) {
    for (int at = from; ; at += Long.BYTES) {
      long word = (long) WORD.get(bytes, at);
      // The two angle brackets differ in one bit.
      long flags = word | below(word, '!') | equal(word | (2 * EACH), '>') | equal(word, '\\');
      if ((flags & TOP_BITS) != 0) {
        return at + first(flags);
      }
    }
  }

  /** Finds a quote, a backslash, a control character up to CR or a non-ASCII byte. */
  static int inString(byte[] bytes, int from) {
    for (int at = from; ; at += Long.BYTES) {
      long word = (long) WORD.get(bytes, at);
      long flags = word | below(word, '\r' + 1) | equal(word, '"') | equal(word, '\\');
      if ((flags & TOP_BITS) != 0) {
        return at + first(flags);
      }
    }
  }

  /** Returns the code point of a multi-byte sequence, or -1 if it is not well-formed UTF-8. */
  static int codePoint(byte[] bytes, int at) {
    int length = Integer.numberOfLeadingZeros(~bytes[at] << 24);
    if (length < 2 || length > 4) {
      return -1;
    }
    int codePoint = bytes[at] & (0x7F >> length);
    for (int i = 1; i < length; i++) {
      if ((bytes[at + i] & 0xC0) != 0x80) {
        return -1;
      }
      codePoint = (codePoint << 6) | (bytes[at + i] & 0x3F);
    }
    return isScalar(codePoint) && utf8Length(codePoint) == length ? codePoint : -1;
  }

  /** Tells whether a number is a code point other than a surrogate. */
  static boolean isScalar(int codePoint) {
    return Character.isValidCodePoint(codePoint)
        && (codePoint < Character.MIN_SURROGATE || codePoint > Character.MAX_SURROGATE);
  }

  static int utf8Length(int codePoint) {
    return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  }

  private static long below(long word, int bound) {
    return word - bound * EACH;
  }

  private static long equal(long word, int value) {
    return below(word ^ (value * EACH), 1);
  }

  private static int first(long flags) {
    return Long.numberOfTrailingZeros(flags & TOP_BITS) >>> 3;
  }
}
