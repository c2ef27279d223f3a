package io.cairn.internal.rdf.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;

/**
 * The literals that fit in an {@linkplain Ids id}, from which they come back exactly as given. The
 * index stores these ids, so their layout, and which literals have one, is part of the format.
 *
 * <pre>
 * tag 3  an xsd:integer; see {@link InlineNumbers}
 * tag 4  another number
 * tag 5  a date; see {@link InlineDates}
 * tag 6  0 for "false", 1 for "true"
 * </pre>
 *
 * <p>Inline ids are positive. A value lies in the high bits of the payload and the way in which it
 * was written in the low ones, so ids that are written alike differ by multiples of a power of two,
 * and ascend with their values. Tags above 7 are never stored.
 */
public final class InlineLiterals {
  static final int INTEGER = 3;
  static final int NUMBER = 4;
  static final int DATE = 5;
  private static final int BOOLEAN = 6;

  public static final long FALSE = (long) BOOLEAN << 60;
  public static final long TRUE = FALSE + 1;

  private static final byte[] FALSE_TEXT = "false".getBytes(UTF_8);
  private static final byte[] TRUE_TEXT = "true".getBytes(UTF_8);

  private InlineLiterals() {}

  /** Returns the id of an encoded term, or {@link Ids#UNBOUND} if it cannot be inline. */
  public static long id(byte[] bytes, int start, int length) {
    XsdType type = TermCodec.isTyped(bytes[start]) ? XsdType.of(bytes, start, length) : null;
    return type == null
        ? Ids.UNBOUND
        : id(type, bytes, start + type.prefixLength(), start + length);
  }

  /** Does the same for a type and the lexical form in [from, to). */
  public static long id(XsdType type, byte[] text, int from, int to) {
    if (type.isNumber()) {
      return InlineNumbers.parse(type, text, from, to);
    } else if (type.isDate()) {
      return InlineDates.parse(type, text, from, to);
    } else if (type != XsdType.BOOLEAN) {
      return Ids.UNBOUND;
    } else if (Arrays.equals(text, from, to, TRUE_TEXT, 0, TRUE_TEXT.length)) {
      return TRUE;
    }
    return Arrays.equals(text, from, to, FALSE_TEXT, 0, FALSE_TEXT.length) ? FALSE : Ids.UNBOUND;
  }

  /** Returns the id of an {@code xsd:integer}. One of at most 17 digits always has one. */
  public static long ofInteger(long value) {
    return InlineNumbers.ofInteger(value);
  }

  public static long ofBoolean(boolean value) {
    return value ? TRUE : FALSE;
  }

  public static boolean isBoolean(long id) {
    return Ids.tag(id) == BOOLEAN;
  }

  public static XsdType type(long id) {
    return switch (Ids.tag(id)) {
      case INTEGER, NUMBER -> InlineNumbers.type(id);
      case DATE -> InlineDates.type(id);
      default -> XsdType.BOOLEAN;
    };
  }

  /** Returns the encoded term of an inline id. */
  public static byte[] term(long id) {
    return switch (Ids.tag(id)) {
      case INTEGER, NUMBER -> InlineNumbers.term(id);
      case DATE -> InlineDates.term(id);
      default -> XsdType.BOOLEAN.term(id == TRUE ? "true" : "false");
    };
  }
}
