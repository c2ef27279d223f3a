package io.cairn.internal.index.store;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.format.SlotTable;
import io.cairn.internal.index.segment.DocumentValues;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * The paper's landmark table, for one posting list: from a landmark and an offset to the
 * individual. For one thread at a time.
 *
 * <p>Each block starts with its part of the table, a {@link SlotTable}, so the table is written,
 * merged, committed and mapped with the segments. The first use of a block verifies its checksum
 * and notes where its slots lie, for as long as the segment lives. From then on an address takes
 * one read of the mapped file. No block is decoded or cached for it.
 */
public final class LandmarkTable {
  private final PostingList list;
  private final BlockBounds bounds;
  private final Map<Segment, DocumentValues> opened = new HashMap<>(4);

  /**
   * The block of the last address: its first address, its segment's values, where it starts there,
   * and its header.
   */
  private int first = Integer.MAX_VALUE;

  private @Nullable Segment segment;
  private @Nullable DocumentValues values;
  private long start;
  private long header;

  LandmarkTable(PostingList list, BlockBounds bounds) {
    this.list = list;
    this.bounds = bounds;
  }

  /** Returns the member at an address. */
  public int member(int address) {
    try {
      if (address < first || address - first >= bounds.members()) {
        moveTo(bounds.landmark(address));
      }
      int offset = address - first;
      int member =
          offset >= SlotTable.slots(header)
              ? SlotTable.FREE
              : SlotTable.member(
                  header,
                  offset,
                  requireNonNull(values).longAt(start + SlotTable.byteOf(header, offset)));
      if (member == SlotTable.FREE) {
        throw StorageErrors.inconsistent(
            "list " + list.id() + " has no member at address " + address);
      }
      return member;
    } catch (IOException e) {
      throw StorageErrors.of(e);
    }
  }

  private void moveTo(int wanted) throws IOException {
    DocumentAddress block = list.documentOf(wanted);
    first = Integer.MAX_VALUE;
    if (values == null || block.segment() != segment) {
      values = opened.computeIfAbsent(block.segment(), Segment::values);
      segment = block.segment();
    }
    AtomicLongArray rows = block.segment().landmarks();
    int row = 2 * (block.doc() - block.segment().individualsEnd());
    header = rows.getAcquire(row);
    if (header == 0) {
      header = block.segment().decode(values, block.doc(), SlotTable::checkedHeader);
      rows.setOpaque(row + 1, values.start(block.doc()));
      rows.setRelease(row, header);
    }
    start = rows.getOpaque(row + 1);
    first = bounds.address(wanted, 0);
  }

  /** Replaces the addresses in positions by the members that they name, and sorts. */
  void resolve(long[] positions) {
    boolean sorted = true;
    for (int i = 0; i < positions.length; i++) {
      positions[i] =
          Positions.of(member(Positions.address(positions[i])), Positions.graph(positions[i]));
      sorted &= i == 0 || positions[i - 1] < positions[i];
    }
    if (!sorted) {
      Arrays.sort(positions);
    }
  }
}
