package io.cairn.spark.internal.flow;

import com.google.common.collect.AbstractIterator;
import com.google.common.primitives.Longs;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * A row is an array of cells, each the bytes of a term or of a number. An empty cell is unbound.
 *
 * <pre>
 * Packed = (0 Cell^width)*      the 0 lets a row without cells count too
 * Cell   = length:VInt byte^length
 * </pre>
 */
public final class Cells {
  public static final byte[] UNBOUND = {};

  private byte[] bytes = new byte[128];
  private int size;

  void add(byte[][] row) {
    bytes = ArrayUtil.grow(bytes, ++size);
    for (byte[] cell : row) {
      bytes = ArrayUtil.grow(bytes, size + cell.length + 5);
      int rest = cell.length;
      for (; rest >= 0x80; rest >>>= 7) {
        bytes[size++] = (byte) (rest | 0x80);
      }
      bytes[size++] = (byte) rest;
      System.arraycopy(cell, 0, bytes, size, cell.length);
      size += cell.length;
    }
  }

  int size() {
    return size;
  }

  /** Returns the rows so far, and starts anew. */
  byte[] take() {
    byte[] packed = Arrays.copyOf(bytes, size);
    bytes = new byte[128];
    size = 0;
    return packed;
  }

  public static byte[] pack(byte[][] row) {
    Cells one = new Cells();
    one.add(row);
    return Arrays.copyOf(one.bytes, one.size);
  }

  public static Iterator<byte[][]> unpack(byte[] packed, int width) {
    var in = new ByteArrayDataInput(packed);
    return new AbstractIterator<>() {
      @Override
      protected byte @Nullable [][] computeNext() {
        if (in.eof()) {
          return endOfData();
        }
        in.skipBytes(1);
        byte[][] row = new byte[width][];
        for (int i = 0; i < width; i++) {
          row[i] = new byte[in.readVInt()];
          in.readBytes(row[i], 0, row[i].length);
        }
        return row;
      }
    };
  }

  /** Returns some cells of a row. The place -1 gives an unbound one. */
  public static byte[][] pick(byte[][] row, int[] places) {
    byte[][] picked = new byte[places.length][];
    Arrays.setAll(picked, i -> places[i] < 0 ? UNBOUND : row[places[i]]);
    return picked;
  }

  public static byte[] of(long number) {
    return Longs.toByteArray(number);
  }

  public static long asLong(byte[] cell) {
    return Longs.fromByteArray(cell);
  }
}
