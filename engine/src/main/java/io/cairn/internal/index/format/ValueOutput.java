package io.cairn.internal.index.format;

import java.util.Arrays;
import java.util.zip.CRC32C;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BitUtil;

/** Builds a document's value. {@link ValueInput} reads it. */
final class ValueOutput {
  private byte[] bytes;
  private int size;

  ValueOutput(int expectedSize) {
    bytes = new byte[expectedSize];
  }

  /** Writes seven bits to a byte, the low ones first; a set high bit says that more follow. */
  void vint(long value) {
    if (size + 10 > bytes.length) {
      bytes = ArrayUtil.grow(bytes, size + 10);
    }
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  /** Writes a number that may be negative, zig-zag encoded. */
  void zint(long value) {
    vint(BitUtil.zigZagEncode(value));
  }

  void bytes(byte[] from, int start, int length) {
    bytes = ArrayUtil.grow(bytes, size + length);
    System.arraycopy(from, start, bytes, size, length);
    size += length;
  }

  byte[] finish() {
    return Arrays.copyOf(bytes, size);
  }

  /** Returns the bytes, followed by their CRC-32C. */
  byte[] finishChecked() {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, size);
    byte[] value = Arrays.copyOf(bytes, size + Integer.BYTES);
    BitUtil.VH_LE_INT.set(value, size, (int) crc.getValue());
    return value;
  }
}
