package io.cairn.internal.index.format;

import java.util.Objects;
import java.util.zip.CRC32C;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;

/** Reads what {@link ValueOutput} wrote. */
final class ValueInput {
  private final byte[] bytes;
  private int position;

  ValueInput(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  /**
   * Opens a value that ends in its checksum. Lucene verifies a file only when asked to or when it
   * merges, and a wrong bit in a position list would otherwise be a wrong answer.
   */
  static ValueInput checked(byte[] value) {
    int length = value.length - Integer.BYTES;
    CRC32C crc = new CRC32C();
    crc.update(value, 0, length);
    if ((int) crc.getValue() != (int) BitUtil.VH_LE_INT.get(value, length)) {
      throw new IllegalArgumentException("its checksum is wrong");
    }
    return new ValueInput(value, 0);
  }

  long vlong() {
    byte next = bytes[position++];
    long value = next & 0x7F;
    for (int shift = 7; next < 0; shift += 7) {
      next = bytes[position++];
      value |= (next & 0x7FL) << shift;
    }
    return value;
  }

  int vint() {
    return (int) vlong();
  }

  /** Reads how many items follow. A damaged count must not pass for a lack of memory. */
  int count() {
    int count = vint();
    if (count < 0 || count > bytes.length - position) {
      throw new IllegalArgumentException("it ends before its " + count + " items do");
    }
    return count;
  }

  int zint() {
    return (int) BitUtil.zigZagDecode(vlong());
  }

  /** Passes over some numbers without decoding them. */
  void skipNumbers(int count) {
    int at = position;
    for (int left = count; left > 0; at++) {
      left -= ~bytes[at] >>> 31;
    }
    position = at;
  }

  int position() {
    return position;
  }

  void skip(int length) {
    position += length;
  }

  /** Returns the next bytes. Not a copy. */
  BytesRef window(int length) {
    Objects.checkFromIndexSize(position, length, bytes.length);
    position += length;
    return new BytesRef(bytes, position - length, length);
  }

  long[] packed(int count) {
    long least = vlong();
    long step = vlong();
    int width = vint();
    long[] numbers = new long[count];
    int bit = 0;
    for (int i = 0; i < count; i++) {
      long code = 0;
      for (int done = 0, part; done < width; done += part, bit += part) {
        part = Math.min(width - done, Byte.SIZE - (bit & 7));
        code |= (long) (bytes[position + (bit >>> 3)] >>> (bit & 7) & ((1 << part) - 1)) << done;
      }
      numbers[i] = least + step * code;
    }
    position += (bit + 7) >>> 3;
    return numbers;
  }
}
