package io.cairn.internal.index.format;

import java.util.Arrays;

/**
 * The terms of 64 consecutive numbers. A batch numbers its new terms in sorted order, so that
 * neighbours share long prefixes.
 *
 * <pre>
 * NamePage = (shared:VInt rest:VInt byte^rest)^64 crc32c
 * </pre>
 *
 * <p>A term is the first {@code shared} bytes of the last term before it, then {@code rest} more. A
 * number that is not in use has the empty term.
 */
public final class NamePage {
  public static final int BITS = 6;
  public static final int SIZE = 1 << BITS;
  public static final byte[] UNUSED = {};

  private NamePage() {}

  public static long keyOf(int number) {
    return Keys.Kind.NAMES.key(number >>> BITS);
  }

  public static int slotOf(int number) {
    return number & (SIZE - 1);
  }

  public static byte[][] empty() {
    byte[][] terms = new byte[SIZE][];
    Arrays.fill(terms, UNUSED);
    return terms;
  }

  public static byte[] encode(byte[][] terms) {
    ValueOutput out = new ValueOutput(1024);
    byte[] previous = UNUSED;
    for (byte[] term : terms) {
      int shared = Math.max(0, Arrays.mismatch(previous, term));
      out.vint(shared);
      out.vint(term.length - shared);
      out.bytes(term, shared, term.length - shared);
      previous = term.length == 0 ? previous : term;
    }
    return out.finishChecked();
  }

  public static byte[][] decode(byte[] value) {
    ValueInput in = ValueInput.checked(value);
    byte[][] terms = new byte[SIZE][];
    byte[] previous = UNUSED;
    for (int slot = 0; slot < SIZE; slot++) {
      int shared = in.vint();
      int rest = in.vint();
      terms[slot] = Arrays.copyOf(previous, shared + rest);
      System.arraycopy(value, in.position(), terms[slot], shared, rest);
      in.skip(rest);
      previous = terms[slot].length == 0 ? previous : terms[slot];
    }
    return terms;
  }
}
