package io.cairn.internal.index.format;

import com.google.common.math.LongMath;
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

  /**
   * Writes the first of some unsigned numbers in as few bits as their range and their step allow.
   */
  void packed(long[] numbers, int count) {
    long least = count == 0 ? 0 : numbers[0];
    long greatest = least;
    for (int i = 0; i < count; i++) {
      least = Long.compareUnsigned(numbers[i], least) < 0 ? numbers[i] : least;
      greatest = Long.compareUnsigned(numbers[i], greatest) > 0 ? numbers[i] : greatest;
    }
    long step = greatest - least > 0 ? greatest - least : 1;
    for (int i = 0; i < count && step > 1; i++) {
      long distance = numbers[i] - least;
      step = distance % step == 0 ? step : LongMath.gcd(step, distance);
    }
    int width = Long.SIZE - Long.numberOfLeadingZeros((greatest - least) / step);
    vint(least);
    vint(step);
    vint(width);
    int length = (int) (((long) count * width + 7) >>> 3);
    bytes = ArrayUtil.grow(bytes, size + length);
    for (int i = 0, bit = 0; i < count; i++) {
      long code = step == 1 ? numbers[i] - least : (numbers[i] - least) / step;
      for (int done = 0, part; done < width; done += part, bit += part) {
        part = Math.min(width - done, Byte.SIZE - (bit & 7));
        bytes[size + (bit >>> 3)] |= (byte) (code >>> done << (bit & 7));
      }
    }
    size += length;
  }
}
