package io.cairn.internal.index.format;

import org.apache.lucene.util.BitUtil;

/**
 * The members of a block by their offsets. It is the block's part of the landmark table: every slot
 * has the same width, so one can be read where it lies on disk, without decoding the block.
 *
 * <pre>
 * SlotTable = Header Slot^slots
 * Header    = base:32 slots:24 width:8    the bits of a little-endian long, from the highest
 * Slot      = width bits, lowest first    0 for a free offset, else the member less the base
 * </pre>
 *
 * <p>At least seven bytes of the block follow the table, so a long can be read at any of its bytes.
 */
public final class SlotTable {
  /** What a free offset holds. */
  public static final int FREE = 0;

  private SlotTable() {}

  static void write(ValueOutput out, int[] byOffset) {
    int least = Integer.MAX_VALUE;
    int greatest = 0;
    for (int member : byOffset) {
      least = member == FREE ? least : Math.min(least, member);
      greatest = Math.max(greatest, member);
    }
    int base = Math.min(least - 1, greatest);
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(greatest - base);
    long header = (long) base << 32 | (long) byOffset.length << 8 | width;
    byte[] table = new byte[length(header) + Long.BYTES];
    BitUtil.VH_LE_LONG.set(table, 0, header);
    long pending = 0;
    for (int offset = 0, at = Long.BYTES, bits = 0; offset < byOffset.length; offset++) {
      pending |= (long) (byOffset[offset] == FREE ? 0 : byOffset[offset] - base) << bits;
      BitUtil.VH_LE_LONG.set(table, at, pending);
      bits += width;
      at += bits >>> 3;
      pending >>>= bits & ~7;
      bits &= 7;
    }
    out.bytes(table, 0, length(header));
  }

  /** Returns the member at each offset of the block that is this value. */
  static int[] read(byte[] value) {
    long header = header(value);
    int[] byOffset = new int[slots(header)];
    for (int offset = 0; offset < byOffset.length; offset++) {
      byOffset[offset] =
          member(header, offset, (long) BitUtil.VH_LE_LONG.get(value, byteOf(header, offset)));
    }
    return byOffset;
  }

  public static long header(byte[] value) {
    return (long) BitUtil.VH_LE_LONG.get(value, 0);
  }

  /** Returns the header of a block, having verified the checksum of all of it. */
  public static long checkedHeader(byte[] value) {
    ValueInput.checked(value);
    return header(value);
  }

  public static int slots(long header) {
    return (int) header >>> 8;
  }

  private static int width(long header) {
    return (int) header & 0xFF;
  }

  /** Returns how many bytes the table takes. */
  public static int length(long header) {
    return Long.BYTES + ((slots(header) * width(header) + 7) >>> 3);
  }

  /** Returns where in the block the long starts that holds a slot. */
  public static int byteOf(long header, int offset) {
    return Long.BYTES + ((offset * width(header)) >>> 3);
  }

  /**
   * Returns the member in a slot, or {@link #FREE}, given the long at its {@linkplain #byteOf
   * byte}.
   */
  public static int member(long header, int offset, long bits) {
    int width = width(header);
    int code = (int) (bits >>> ((offset * width) & 7) & ((1L << width) - 1));
    return code == 0 ? FREE : (int) (header >>> 32) + code;
  }
}
