package io.cairn.internal.write;

import io.cairn.internal.format.Block;
import io.cairn.internal.format.Bounds;
import io.cairn.internal.format.Keys;
import io.cairn.internal.format.ListDirectory;
import io.cairn.internal.format.Positions;
import io.cairn.internal.scratch.Tuples;
import io.cairn.internal.store.PostingList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The second pass over one posting list: writes each block that changes, once. */
final class ListWriter {
  private static final long[] NO_POSITIONS = {};
  private static final int[] NO_GRAPHS = {};

  /**
   * A hub's block holds no positions, so it stands under this graph for all that its pages name.
   */
  private static final int[] ANY_GRAPH = {Keys.DEFAULT_GRAPH};

  private final Batch batch;
  private final Bounds bounds;
  private final PostingList old;
  private final ListDirectory directory;
  private final Placements placements;
  private final Edits edits;
  private final DocumentSink sink;
  private long nextPlacement;

  /** The old block that was read last, and its positions. */
  private @Nullable Block source;

  private long[] sourcePositions = NO_POSITIONS;

  /** The positions of the block being written, and where the next one goes. */
  private long[] positions = NO_POSITIONS;

  private int at;

  ListWriter(Batch batch, ListLayout layout, Tuples edits, DocumentSink sink) {
    this.batch = batch;
    this.bounds = batch.bounds;
    this.old = layout.oldList();
    this.directory = layout.directory();
    this.placements = layout.placements();
    this.edits = new Edits(edits);
    this.sink = sink;
  }

  void write() {
    while (directory.size() > 0 && Math.min(placedMember(), edits.member()) < Integer.MAX_VALUE) {
      batch.checkpoint.run();
      int index = directory.find(Math.min(placedMember(), edits.member()));
      if (placedMember() < directory.high(index)) {
        writePlaced(directory.landmark(index), directory.high(index));
      } else {
        repair(directory.landmark(index), directory.high(index));
      }
      edits.skipTo(directory.high(index));
    }
    long key = Keys.Kind.DIRECTORY.key(old.id());
    if (directory.size() == 0) {
      sink.delete(key);
    } else if (directory != old.directory()) {
      sink.put(key, directory.encode(), NO_GRAPHS);
    }
    placements.release();
    edits.release();
  }

  private int placedMember() {
    return nextPlacement < placements.size() ? placements.member(nextPlacement) : Integer.MAX_VALUE;
  }

  /** Writes a block whose members were laid out anew. */
  private void writePlaced(int landmark, int high) {
    long from = nextPlacement;
    int slots = 0;
    for (; placedMember() < high; nextPlacement++) {
      slots = Math.max(slots, bounds.offset(placements.newAddress(nextPlacement)) + 1);
    }
    int[] offsets = new int[(int) (nextPlacement - from)];
    int[] byOffset = new int[slots];
    int[] starts = new int[slots + 1];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = bounds.offset(placements.newAddress(from + i));
      byOffset[offsets[i]] = placements.member(from + i);
      starts[offsets[i] + 1] = placements.degree(from + i);
    }
    for (int offset = 0; offset < slots; offset++) {
      starts[offset + 1] += starts[offset];
    }
    writeBlock(landmark, offsets, byOffset, starts);
  }

  /** Writes a block whose members stay as they are, if any of their neighbours has moved. */
  private void repair(int landmark, int high) {
    Block block = old.block(landmark);
    while (edits.member() < high && block.offsetOf(edits.member()) < 0) {
      edits.skipTo(edits.member() + 1);
    }
    if (edits.member() < high) {
      int[] offsets = new int[block.members().length];
      int[] starts = new int[block.byOffset().length + 1];
      Arrays.setAll(offsets, block::offsetAt);
      Arrays.setAll(starts, block::start);
      writeBlock(landmark, offsets, block.byOffset(), starts);
    }
  }

  /** Writes a block. Its members' offsets are given in the order of the members. */
  private void writeBlock(int landmark, int[] offsets, int[] byOffset, int[] starts) {
    long key = Keys.block(old.id(), landmark);
    boolean ofSubjects = !Keys.holdsObjects(old.id());
    int count = starts[byOffset.length];
    if (bounds.isHub(count)) {
      List<Block.PageRef> pages = writeHub(byOffset[offsets[0]]);
      sink.put(key, Block.encodeHub(byOffset, pages), ofSubjects ? ANY_GRAPH : NO_GRAPHS);
      return;
    }
    positions = new long[count];
    for (int offset : offsets) {
      at = starts[offset];
      edits.skipTo(byOffset[offset]);
      rewrite(byOffset[offset], position -> positions[at++] = position);
    }
    sink.put(
        key, Block.encode(byOffset, starts, positions), ofSubjects ? namedGraphs() : NO_GRAPHS);
  }

  private int[] namedGraphs() {
    if (!Positions.anyNamedGraph(positions, positions.length)) {
      return NO_GRAPHS;
    }
    return Arrays.stream(positions)
        .mapToInt(Positions::graph)
        .filter(graph -> graph != Keys.DEFAULT_GRAPH)
        .toArray();
  }

  /** Returns the old block that has a member, or null if it is a newcomer. */
  private @Nullable Block oldBlockOf(int member) {
    if (member >= batch.numbering.firstNew()) {
      return null;
    }
    if (source != null && source.offsetOf(member) >= 0) {
      return source;
    }
    int index = old.directory().find(member);
    Block block = index < 0 ? null : old.block(old.directory().landmark(index));
    if (block == null || block.offsetOf(member) < 0) {
      return null;
    }
    source = block;
    sourcePositions = block.isHub() ? NO_POSITIONS : block.positions();
    return block;
  }

  /** Yields the whole new position list of a member, and drops any pages that it had. */
  private void rewrite(int member, LongConsumer out) {
    Block block = oldBlockOf(member);
    if (block == null) {
      edits.apply(member, NO_POSITIONS, 0, 0, Long.MAX_VALUE, out);
    } else if (block.isHub()) {
      for (int page = 0; page < block.pages().size(); page++) {
        rewritePage(member, block.pages(), page, out);
      }
    } else {
      int offset = block.offsetOf(member);
      int from = block.start(offset);
      edits.apply(member, sourcePositions, from, from + block.degree(offset), Long.MAX_VALUE, out);
    }
  }

  private List<Block.PageRef> writeHub(int member) {
    edits.skipTo(member);
    HubPager pager = new HubPager(batch, sink);
    Block block = oldBlockOf(member);
    if (block == null || !block.isHub()) {
      rewrite(member, pager);
      return pager.finish();
    }
    List<Block.PageRef> pages = block.pages();
    for (int page = 0; page < pages.size(); page++) {
      if (edits.has(member, limitOf(pages, page)) || pager.wantsMore()) {
        rewritePage(member, pages, page, pager);
      } else {
        pager.keep(pages.get(page));
      }
    }
    return pager.finish();
  }

  private void rewritePage(int member, List<Block.PageRef> pages, int page, LongConsumer out) {
    long[] before = old.hubPage(pages.get(page));
    sink.delete(Keys.Kind.HUB_PAGE.key(pages.get(page).serial()));
    edits.apply(member, before, 0, before.length, limitOf(pages, page), out);
  }

  private static long limitOf(List<Block.PageRef> pages, int page) {
    return page + 1 < pages.size() ? pages.get(page + 1).first() : Long.MAX_VALUE;
  }
}
