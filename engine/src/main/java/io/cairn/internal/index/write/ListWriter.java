package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.ListDirectory;
import io.cairn.internal.index.format.Positions;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.PostingList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.lucene.util.ArrayUtil;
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
  private final BlockBounds bounds;
  private final PostingList old;
  private final ListDirectory directory;
  private final Placements placements;
  private final ListContent content;
  private final PositionEdits edits;
  private final DocumentSink sink;

  /** Whether the graphs of its statements find a block. Those of literals find their records. */
  private final boolean namesGraphs;

  private long nextPlacement;

  /** The old block that was read last, and its positions. */
  private @Nullable Block source;

  private long[] sourcePositions = NO_POSITIONS;

  /** The positions of the block being written, and where the next one goes. */
  private long[] positions = NO_POSITIONS;

  private int at;

  ListWriter(Batch batch, ListLayout layout, ListContent content, Tuples edits, DocumentSink sink) {
    this.batch = batch;
    this.bounds = batch.bounds;
    this.old = layout.oldList();
    this.directory = layout.directory();
    this.placements = layout.placements();
    this.edits = new PositionEdits(edits, content);
    this.content = content;
    this.namesGraphs = old.id() == Keys.subjects(Keys.relationOf(old.id()));
    this.sink = sink;
  }

  void write() {
    while (directory.size() > 0 && Math.min(placedMember(), edits.member()) < Integer.MAX_VALUE) {
      batch.checkInterrupt();
      int index = directory.find(Math.min(placedMember(), edits.member()));
      if (placedMember() < directory.high(index)) {
        writePlaced(directory.landmark(index), directory.high(index));
      } else {
        amend(directory.landmark(index), directory.high(index));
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
    nextPlacement = placements.endBelow(from, high);
    int[] byOffset = placements.byOffset(from, nextPlacement);
    if (bounds.isHub(placements.weight(from))) {
      putHub(landmark, byOffset);
    } else {
      int[] starts = startsOf(placements.degrees(from, nextPlacement, byOffset.length));
      fillPlaced(from, starts);
      put(landmark, byOffset, starts);
    }
  }

  private void fillPlaced(long from, int[] starts) {
    positions = ArrayUtil.growNoCopy(positions, starts[starts.length - 1]);
    for (long row = from; row < nextPlacement; row++) {
      at = starts[placements.newOffset(row)];
      edits.skipTo(placements.member(row));
      rewrite(placements.member(row), this::append);
    }
  }

  /** Writes a block whose members stay where they are, if any of their lists changes. */
  private void amend(int landmark, int high) {
    Block block = old.block(landmark);
    if (block.isPlain()
        && block.offsetOf(edits.member()) >= 0
        && edits.arePlainAndOfOneMember(high)) {
      amendOne(landmark, block, edits.member());
      return;
    }
    int[] degrees = new int[block.byOffset().length];
    Arrays.setAll(degrees, block::degree);
    if (!edits.addGains(block, high, degrees)) {
      return;
    }
    if (block.isHub()) {
      putHub(landmark, block.byOffset());
    } else {
      int[] starts = startsOf(degrees);
      read(landmark, block);
      fillAmended(block, starts);
      put(landmark, block.byOffset(), starts);
    }
  }

  /** Most blocks of a small batch have one list that changes. */
  private void amendOne(int landmark, Block block, int member) {
    int offset = block.offsetOf(member);
    long[] before = block.positionsAt(offset);
    positions = ArrayUtil.growNoCopy(positions, before.length + edits.count(member));
    at = 0;
    edits.apply(member, before, 0, before.length, Long.MAX_VALUE, this::append);
    sink.put(Keys.block(old.id(), landmark), block.encodeWith(offset, positions, at), NO_GRAPHS);
  }

  private void fillAmended(Block block, int[] starts) {
    positions = ArrayUtil.growNoCopy(positions, starts[starts.length - 1]);
    int[] members = block.members();
    int edited = edits.member();
    for (int i = 0; i < members.length; i++) {
      int offset = block.offsetAt(i);
      int from = block.start(offset);
      at = starts[offset];
      if (members[i] < edited) {
        System.arraycopy(sourcePositions, from, positions, at, block.degree(offset));
      } else {
        edits.skipTo(members[i]);
        edits.apply(
            members[i],
            sourcePositions,
            from,
            from + block.degree(offset),
            Long.MAX_VALUE,
            this::append);
        edited = edits.member();
      }
    }
  }

  private void append(long position) {
    positions[at++] = position;
  }

  /** Returns where the list at each offset starts, and where the last one ends. */
  private static int[] startsOf(int[] degrees) {
    int[] starts = new int[degrees.length + 1];
    for (int offset = 0; offset < degrees.length; offset++) {
      starts[offset + 1] = starts[offset] + degrees[offset];
    }
    return starts;
  }

  private void put(int landmark, int[] byOffset, int[] starts) {
    sink.put(
        Keys.block(old.id(), landmark),
        content.encodeBlock(byOffset, starts, positions),
        namesGraphs ? namedGraphs(starts[byOffset.length]) : NO_GRAPHS);
  }

  /** Writes the block of a hub, which is in the last slot. */
  private void putHub(int landmark, int[] byOffset) {
    sink.put(
        Keys.block(old.id(), landmark),
        Block.encodeHub(byOffset, writeHub(byOffset[byOffset.length - 1])),
        namesGraphs ? ANY_GRAPH : NO_GRAPHS);
  }

  private int[] namedGraphs(int count) {
    if (!Positions.anyNamedGraph(positions, count)) {
      return NO_GRAPHS;
    }
    return Arrays.stream(positions, 0, count)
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
    read(old.directory().landmark(index), block);
    return block;
  }

  private void read(int landmark, Block block) {
    source = block;
    if (!block.isHub()) {
      sourcePositions = content.read(landmark, block, sourcePositions);
    }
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
    HubPager pager = new HubPager(batch, content, sink);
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
    long[] before = content.read(pages.get(page));
    sink.delete(Keys.Kind.HUB_PAGE.key(pages.get(page).serial()));
    edits.apply(member, before, 0, before.length, limitOf(pages, page), out);
  }

  private static long limitOf(List<Block.PageRef> pages, int page) {
    return page + 1 < pages.size() ? pages.get(page + 1).first() : Long.MAX_VALUE;
  }
}
