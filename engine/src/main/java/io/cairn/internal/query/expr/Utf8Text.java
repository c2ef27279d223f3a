package io.cairn.internal.query.expr;

import java.util.Arrays;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;

/** Searches and measures UTF-8 without decoding it, eight bytes at a time. */
final class Utf8Text {
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private Utf8Text() {}

  private static long word(byte[] bytes, int at) {
    return (long) BitUtil.VH_LE_LONG.get(bytes, at);
  }

  /** Returns how many bytes precede the first occurrence of a part, or -1. */
  static int indexOf(BytesRef whole, BytesRef part) {
    if (part.length == 0) {
      return 0;
    }
    int last = part.length - 1;
    long firsts = (part.bytes[part.offset] & 0xFF) * ONES;
    long lasts = (part.bytes[part.offset + last] & 0xFF) * ONES;
    int end = whole.offset + whole.length - last;
    int at = whole.offset;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      // A byte of this is zero where both ends of the part match.
      long misses = (word(whole.bytes, at) ^ firsts) | (word(whole.bytes, at + last) ^ lasts);
      for (long zeros = (misses - ONES) & ~misses & HIGH_BITS; zeros != 0; zeros &= zeros - 1) {
        int candidate = at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
        if (isAt(whole.bytes, candidate, part)) {
          return candidate - whole.offset;
        }
      }
    }
    for (; at < end; at++) {
      if (whole.bytes[at] == (byte) firsts && isAt(whole.bytes, at, part)) {
        return at - whole.offset;
      }
    }
    return -1;
  }

  private static boolean isAt(byte[] bytes, int at, BytesRef part) {
    return Arrays.equals(
        bytes, at, at + part.length, part.bytes, part.offset, part.offset + part.length);
  }

  static int codePoints(BytesRef text) {
    int end = text.offset + text.length;
    int at = text.offset;
    // Each byte starts a code point, unless its highest bits are 10.
    int count = text.length;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      long word = word(text.bytes, at);
      count -= Long.bitCount(word & ~(word << 1) & HIGH_BITS);
    }
    for (; at < end; at++) {
      count -= continues(text.bytes[at]) ? 1 : 0;
    }
    return count;
  }

  private static boolean continues(byte part) {
    return (part & 0xC0) == 0x80;
  }

  /** Returns a text without its first code points, of which it may have fewer. */
  static BytesRef skip(BytesRef text, long codePoints) {
    int end = text.offset + text.length;
    int at = text.offset;
    for (long left = codePoints; at < end && (left > 0 || continues(text.bytes[at])); at++) {
      left -= continues(text.bytes[at]) ? 0 : 1;
    }
    return new BytesRef(text.bytes, at, end - at);
  }

  /** Changes the case of the bytes from a place on, and returns false if they are not all ASCII. */
  static boolean changeAsciiCase(byte[] bytes, int from, boolean toLower) {
    int first = toLower ? 'A' : 'a';
    long seen = 0;
    int at = from;
    for (; at + Long.BYTES <= bytes.length; at += Long.BYTES) {
      long word = word(bytes, at);
      long letters =
          (word + (0x80 - first) * ONES) & ~(word + (0x80 - first - 26) * ONES) & HIGH_BITS;
      BitUtil.VH_LE_LONG.set(bytes, at, word ^ (letters >>> 2));
      seen |= word;
    }
    for (; at < bytes.length; at++) {
      seen |= bytes[at];
      bytes[at] ^= (byte) (bytes[at] >= first && bytes[at] < first + 26 ? 0x20 : 0);
    }
    return (seen & HIGH_BITS) == 0;
  }
}
