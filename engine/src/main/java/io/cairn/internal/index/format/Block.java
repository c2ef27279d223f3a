package io.cairn.internal.index.format;

import static io.cairn.internal.index.format.SlotTable.FREE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.util.ArrayUtil;
import org.jspecify.annotations.Nullable;

/**
 * A block of a posting list: its members, each at a fixed offset, and their position lists.
 *
 * <pre>
 * Block   = {@link SlotTable} flags:VInt (Lists | Hub) crc32c
 * Lists   = degree:VInt^slots (PositionList^slots | Column)
 * Hub     = pages:VInt (serial:VInt count:VInt excess:VInt address:VInt graph:VInt)^pages
 * flags   = 1 if positions name their graph, 2 for a hub, 4 if the lists are a {@link ValueColumn}
 * </pre>
 *
 * <p>Slots are in the order of their offsets, which is not that of the members: a newcomer takes a
 * free offset, so that no address changes. The sort order is worked out on reading. A hub is the
 * only member of its block; each of its pages is listed with what it weighs in excess of its count,
 * and with its first position or, for values, the {@linkplain Literal#place place} of that.
 */
public final class Block {

  private static final int GRAPHS = 1;
  private static final int HUB = 2;
  private static final int VALUES = 4;
  private static final int NEAR = 7;

  /** A page of a hub's position list. */
  public record PageRef(int serial, int count, int weight, long first) {}

  private final byte[] value;
  private final boolean graphs;
  private final int[] byOffset;
  private final int[] members;

  /** The offset of each of {@code members}, or null where that is its index. */
  private final int @Nullable [] offsets;

  /** Where each offset's list starts among the block's positions, and where the last one ends. */
  private final int[] starts;

  private final int listsAt;
  private final List<PageRef> pages;
  private final @Nullable ValueColumn values;

  public Block(byte[] value) {
    this.value = value;
    ValueInput in = ValueInput.checked(value);
    byOffset = SlotTable.read(value);
    in.skip(SlotTable.length(SlotTable.header(value)));
    int flags = in.vint();
    graphs = (flags & GRAPHS) != 0;
    boolean inOrder = true;
    for (int offset = 0; offset < byOffset.length; offset++) {
      inOrder &= byOffset[offset] > (offset == 0 ? FREE : byOffset[offset - 1]);
    }
    if (inOrder) {
      members = byOffset;
      offsets = null;
    } else {
      long[] order = sortOrder(byOffset);
      members = new int[order.length];
      offsets = new int[order.length];
      for (int i = 0; i < order.length; i++) {
        members[i] = (int) (order[i] >>> 32);
        offsets[i] = (int) order[i];
      }
    }
    starts = new int[byOffset.length + 1];
    if ((flags & HUB) != 0) {
      pages = new ArrayList<>();
      for (int left = in.vint(); left > 0; left--) {
        int serial = in.vint();
        int count = in.vint();
        pages.add(
            new PageRef(serial, count, count + in.vint(), Positions.of(in.vint(), in.vint())));
        starts[byOffset.length] += count;
      }
    } else {
      pages = List.of();
      for (int offset = 0; offset < byOffset.length; offset++) {
        starts[offset + 1] = starts[offset] + in.vint();
      }
    }
    listsAt = in.position();
    values = (flags & VALUES) != 0 ? new ValueColumn(in) : null;
  }

  private static long[] sortOrder(int[] byOffset) {
    long[] order = new long[byOffset.length];
    int count = 0;
    for (int offset = 0; offset < byOffset.length; offset++) {
      if (byOffset[offset] != FREE) {
        order[count++] = ((long) byOffset[offset] << 32) | offset;
      }
    }
    Arrays.sort(order, 0, count);
    return Arrays.copyOf(order, count);
  }

  /**
   * Encodes a block. The list of the member at an offset is {@code positions} from {@code
   * starts[offset]} to {@code starts[offset + 1]}.
   */
  public static byte[] encode(int[] byOffset, int[] starts, long[] positions) {
    int count = starts[byOffset.length];
    boolean graphs = Positions.anyNamedGraph(positions, count);
    ValueOutput out = header(graphs ? GRAPHS : 0, byOffset, 3 * count);
    writeDegrees(out, starts);
    for (int offset = 0, origin = 0; offset < byOffset.length; offset++) {
      if (byOffset[offset] != FREE) {
        Positions.write(out, positions, starts[offset], starts[offset + 1], origin, graphs);
        origin = Positions.address(positions[starts[offset]]);
      }
    }
    return out.finishChecked();
  }

  /** Does the same for the block of an attribute. */
  public static byte[] encode(int[] byOffset, int[] starts, List<Literal> values) {
    ValueOutput out = header(VALUES, byOffset, 1024);
    writeDegrees(out, starts);
    ValueColumn.write(out, values);
    return out.finishChecked();
  }

  private static void writeDegrees(ValueOutput out, int[] starts) {
    for (int offset = 1; offset < starts.length; offset++) {
      out.vint(starts[offset] - starts[offset - 1]);
    }
  }

  /** Encodes the block of a hub, which is in the last slot of {@code byOffset}. */
  public static byte[] encodeHub(int[] byOffset, List<PageRef> pages) {
    ValueOutput out = header(HUB, byOffset, 10 * pages.size());
    out.vint(pages.size());
    for (PageRef page : pages) {
      out.vint(page.serial);
      out.vint(page.count);
      out.vint(page.weight - page.count);
      out.vint(Positions.address(page.first));
      out.vint(Positions.graph(page.first));
    }
    return out.finishChecked();
  }

  private static ValueOutput header(int flags, int[] byOffset, int bodySize) {
    ValueOutput out = new ValueOutput(32 + 3 * byOffset.length + bodySize);
    SlotTable.write(out, byOffset);
    out.vint(flags);
    return out;
  }

  /** Returns the members in ascending order. Not a copy. */
  public int[] members() {
    return members;
  }

  /** Returns the member at each offset, or {@link SlotTable#FREE}. Not a copy. */
  public int[] byOffset() {
    return byOffset;
  }

  /** Returns the offset of {@code members()[index]}. */
  public int offsetAt(int index) {
    return offsets == null ? index : offsets[index];
  }

  /** Returns a member's offset, or -1 if it is not in this block. */
  public int offsetOf(int member) {
    int index = search(member);
    return index < 0 ? -1 : offsetAt(index);
  }

  /** Searches the members as {@link Arrays#binarySearch} does, and first tries at an index. */
  public int indexOf(int member, int likely) {
    int there = likely < members.length ? members[likely] : Integer.MAX_VALUE;
    if (there == member) {
      return likely;
    }
    return there > member && (likely == 0 || members[likely - 1] < member)
        ? -likely - 1
        : search(member);
  }

  /** Members are mostly spread evenly, so the search starts where that would put one. */
  private int search(int member) {
    int last = members.length - 1;
    if (member <= members[0] || member > members[last]) {
      return member == members[0] ? 0 : member < members[0] ? -1 : -last - 2;
    }
    int guess = (int) ((long) (member - members[0]) * last / (members[last] - members[0]));
    if (members[guess] == member) {
      return guess;
    }
    int from = Math.max(0, guess - NEAR);
    int to = Math.min(last, guess + NEAR);
    return members[from] <= member && member <= members[to]
        ? Arrays.binarySearch(members, from, to + 1, member)
        : Arrays.binarySearch(members, member);
  }

  /**
   * Returns where the list of the member at an offset starts in {@link #positions} or {@link
   * #values}.
   */
  public int start(int offset) {
    return starts[offset];
  }

  public int degree(int offset) {
    return starts[offset + 1] - starts[offset];
  }

  public int positionCount() {
    return starts[byOffset.length];
  }

  /** Returns the {@linkplain BlockBounds weight} of the list of the member at an offset. */
  public int weight(int offset) {
    return isHub() ? weight() : weightOf(starts[offset], starts[offset + 1]);
  }

  public int weight() {
    return isHub() ? pages.stream().mapToInt(PageRef::weight).sum() : weightOf(0, positionCount());
  }

  private int weightOf(int from, int to) {
    return values == null ? to - from : values.weight(from, to);
  }

  public boolean isHub() {
    return !pages.isEmpty();
  }

  /** Returns a hub's pages in order; there are none in another block. */
  public List<PageRef> pages() {
    return pages;
  }

  /** Returns the index of the page of a hub in whose range a position falls. */
  public int pageOf(long position) {
    int low = 0;
    int high = pages.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (pages.get(middle).first() <= position) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** Tells whether each member has one position, and both have the member's offset for an index. */
  public boolean isOneToOne() {
    return offsets == null && positionCount() == members.length;
  }

  public boolean hasValues() {
    return values != null;
  }

  /** Returns all position lists of an attribute's block that is not a hub's. */
  public ValueColumn values() {
    if (values == null) {
      throw new IllegalArgumentException("it has no column of values");
    }
    return values;
  }

  /** Decodes all position lists of a block of links that is not a hub's. */
  public long[] positions() {
    return positions(new long[positionCount()]);
  }

  /** Does the same into the start of an array, or of a new one if that is too short. */
  public long[] positions(long[] spare) {
    long[] positions = ArrayUtil.growNoCopy(spare, positionCount());
    ValueInput in = new ValueInput(value, listsAt);
    for (int offset = 0, origin = 0; offset < byOffset.length; offset++) {
      if (byOffset[offset] != FREE) {
        Positions.read(in, positions, starts[offset], starts[offset + 1], origin, graphs);
        origin = Positions.address(positions[starts[offset]]);
      }
    }
    return positions;
  }

  /** Reads up to the list at an offset, and returns the address that its first is counted from. */
  private int seek(ValueInput in, int offset) {
    int origin = 0;
    for (int before = 0; before < offset; before++) {
      if (degree(before) > 0) {
        origin += in.zint();
        in.skipNumbers((graphs ? 2 : 1) * degree(before) - 1);
      }
    }
    return origin;
  }

  /** Decodes one position list of a block of links that is not a hub's. */
  public long[] positionsAt(int offset) {
    ValueInput in = new ValueInput(value, listsAt);
    long[] positions = new long[degree(offset)];
    Positions.read(in, positions, 0, positions.length, seek(in, offset), graphs);
    return positions;
  }

  /** Tells whether this is a block of links, not a hub's, that are all in the default graph. */
  public boolean isPlain() {
    return !graphs && values == null && !isHub();
  }

  /**
   * Encodes a {@linkplain #isPlain plain} block with another list at one offset, which keeps it
   * plain. All else is copied as it is, which is several times as fast as decoding it.
   */
  public byte[] encodeWith(int offset, long[] list, int count) {
    ValueOutput out = new ValueOutput(value.length + 5 * count + 16);
    ValueInput in = new ValueInput(value, SlotTable.length(SlotTable.header(value)));
    in.skipNumbers(1 + offset);
    out.bytes(value, 0, in.position());
    in.skipNumbers(1);
    out.vint(count);
    int copied = in.position();
    in.skip(listsAt - copied);
    int origin = seek(in, offset);
    out.bytes(value, copied, in.position() - copied);
    Positions.write(out, list, 0, count, origin, false);
    int oldFirst = origin + in.zint();
    in.skipNumbers(degree(offset) - 1);
    if (starts[offset + 1] < positionCount()) {
      out.zint(oldFirst + in.zint() - Positions.address(list[0]));
    }
    out.bytes(value, in.position(), value.length - Integer.BYTES - in.position());
    return out.finishChecked();
  }

  public int heapBytes() {
    return 160
        + value.length
        + 12 * byOffset.length
        + 40 * pages.size()
        + (values == null ? 0 : values.heapBytes());
  }
}
