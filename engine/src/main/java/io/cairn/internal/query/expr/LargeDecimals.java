package io.cairn.internal.query.expr;

import io.cairn.internal.index.scratch.Longs;
import io.cairn.internal.index.scratch.Scratch;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Decimals of any size in scratch memory, each of which may be replaced by another. */
final class LargeDecimals {
  /** Each has its room in longs, its scale and its length in bytes, and then those bytes. */
  private static final int HEADER = 3;

  private final Longs cells;
  private long used;

  LargeDecimals(Scratch scratch) {
    cells = new Longs(scratch);
  }

  /** Returns the place of a new number. */
  long add(BigDecimal number) {
    long place = used;
    int room = 2 * words(number);
    used += HEADER + room;
    cells.reserve(used);
    cells.set(place, room);
    return replace(place, number);
  }

  /** Returns the number's place, which is another if it has outgrown this one. */
  long replace(long place, BigDecimal number) {
    if (words(number) > cells.get(place)) {
      return add(number);
    }
    byte[] bytes = number.unscaledValue().toByteArray();
    cells.set(place + 1, number.scale());
    cells.set(place + 2, bytes.length);
    ByteBuffer padded = ByteBuffer.wrap(Arrays.copyOf(bytes, Long.BYTES * words(number)));
    for (long at = place + HEADER; padded.hasRemaining(); at++) {
      cells.set(at, padded.getLong());
    }
    return place;
  }

  BigDecimal get(long place) {
    int length = (int) cells.get(place + 2);
    ByteBuffer padded = ByteBuffer.allocate(length + Long.BYTES);
    for (long at = place + HEADER; padded.position() < length; at++) {
      padded.putLong(cells.get(at));
    }
    return new BigDecimal(new BigInteger(padded.array(), 0, length), (int) cells.get(place + 1));
  }

  private static int words(BigDecimal number) {
    return number.unscaledValue().bitLength() / Long.SIZE + 1;
  }
}
