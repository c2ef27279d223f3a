package io.cairn.internal.index.write;

import static io.cairn.internal.index.store.ListCursor.NO_ADDRESS;
import static io.cairn.internal.index.write.RelationUpdate.GRAPH;
import static io.cairn.internal.index.write.RelationUpdate.OBJECT;
import static io.cairn.internal.index.write.RelationUpdate.OP;
import static io.cairn.internal.index.write.RelationUpdate.SUBJECT;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.ListDirectory;
import io.cairn.internal.index.format.Manifest.Counter;
import io.cairn.internal.index.scratch.Tuples;
import io.cairn.internal.index.store.Neighbours;
import io.cairn.internal.index.store.PostingList;

/**
 * The first pass over one posting list: settles which block each member will be in, and at what
 * offset. Blocks that outgrow their bounds are split, those that dwindle join the next, and those
 * that empty are dropped.
 *
 * <p>Whatever a member's address means for the opposite list comes out as edits of that list: one
 * for each changed statement and, if the member moves, two for each of its others. A list of values
 * has no opposite.
 */
final class ListLayout {
  private static final int[] NO_MEMBERS = {};

  private final Batch batch;
  private final BlockBounds bounds;
  private final PostingList list;
  private final ListDirectory old;
  private final Tuples changes;
  private final boolean holdsValues;
  private final int memberColumn;
  private final int neighbourColumn;
  private final DocumentSink sink;
  private final Placements placements;
  private final Tuples edits;
  private final DirectoryEdit directoryEdit;
  private final ListDirectory directory;
  private long memberChange;

  /** The first change that has not been gathered. */
  private long next;

  /** Lays out a list. The changes are effective, and sorted by member, neighbour and graph. */
  ListLayout(Batch batch, int listId, Tuples changes, DocumentSink sink) {
    this.batch = batch;
    this.bounds = batch.bounds;
    this.list = batch.base.list(listId);
    this.old = list.directory();
    this.changes = changes;
    this.holdsValues = Keys.holdsValues(listId);
    this.memberColumn = Keys.holdsObjects(listId) ? OBJECT : SUBJECT;
    this.neighbourColumn = Keys.holdsObjects(listId) ? SUBJECT : OBJECT;
    this.sink = sink;
    this.placements = new Placements(batch.scratch, bounds);
    this.edits = new Tuples(batch.scratch, 4);
    this.directoryEdit = new DirectoryEdit(old, bounds);
    while (next < changes.size()) {
      batch.checkInterrupt();
      int index = old.find(changes.get(next, memberColumn));
      if (index >= 0 && keepsItsLayout(index)) {
        announceInPlace(index);
      } else {
        layOut(index);
      }
    }
    this.directory = directoryEdit.finish();
  }

  PostingList oldList() {
    return list;
  }

  ListDirectory directory() {
    return directory;
  }

  Placements placements() {
    return placements;
  }

  /** Returns rows of: a member of the opposite list, an address in this one, a graph and an op. */
  Tuples editsOfOpposite() {
    return edits;
  }

  long memberChange() {
    return memberChange;
  }

  /**
   * Tells whether a block is sure to keep its members and its bounds, as most do in a small batch.
   * Then it costs no more here than its changes, however many members it has.
   */
  private boolean keepsItsLayout(int index) {
    Block block = list.block(old.landmark(index));
    if (block.isHub()) {
      return false;
    }
    long growth = 0;
    int last = -1;
    long weight = 0;
    for (long row = next; isBelow(row, old.high(index)); row++) {
      int offset = block.offsetOf(changes.get(row, memberColumn));
      if (offset < 0) {
        return false;
      }
      weight = gain(row) + (offset == last ? weight : block.weight(offset));
      if (weight == 0) {
        return false;
      }
      growth += gain(row);
      last = offset;
    }
    long positions = block.weight() + growth;
    return positions <= bounds.positions() && !dwindles(block, positions);
  }

  /** Returns what a change adds to the weight of its member. */
  private int gain(long row) {
    return ChangeKind.sign(changes.get(row, OP))
        * (holdsValues ? changes.get(row, AttributeUpdate.WEIGHT) : 1);
  }

  /** Tells the neighbour in a change the address of its member. */
  private void tell(long change, int address) {
    if (!holdsValues) {
      edits.add(
          changes.get(change, neighbourColumn),
          address,
          changes.get(change, GRAPH),
          changes.get(change, OP));
    }
  }

  private boolean isBelow(long row, int high) {
    return row < changes.size() && changes.get(row, memberColumn) < high;
  }

  private boolean dwindles(Block block, long positions) {
    return positions <= bounds.positions() / 4 && positions < block.weight();
  }

  private void announceInPlace(int index) {
    int landmark = old.landmark(index);
    Block block = list.block(landmark);
    for (; isBelow(next, old.high(index)); next++) {
      tell(next, bounds.address(landmark, block.offsetOf(changes.get(next, memberColumn))));
    }
  }

  private void layOut(int index) {
    long firstChange = next;
    long firstRow = placements.size();
    gather(index);
    int from = Math.max(0, index);
    int to = index + 1;
    if (index >= 0 && shouldJoinNext(index, firstRow)) {
      gather(to++);
    }
    replace(from, to, firstRow);
    for (long row = firstRow, change = firstChange;
        !holdsValues && row < placements.size();
        row++) {
      change = announce(row, change);
    }
  }

  /** Merges a block's members with their changes. The index is -1 if the list has no block yet. */
  private void gather(int index) {
    Block block = index < 0 ? null : list.block(old.landmark(index));
    int[] members = block == null ? NO_MEMBERS : block.members();
    int high = index < 0 ? Integer.MAX_VALUE : old.high(index);
    for (int i = 0; ; ) {
      int changed = next < changes.size() ? changes.get(next, memberColumn) : high;
      int member = Math.min(changed, i < members.length ? members[i] : high);
      if (member >= high) {
        return;
      }
      if (block != null && i < members.length && members[i] == member) {
        int offset = block.offsetAt(i++);
        if (!place(
            member,
            bounds.address(old.landmark(index), offset),
            block.degree(offset),
            block.weight(offset))) {
          block.pages().forEach(page -> sink.delete(Keys.Kind.HUB_PAGE.key(page.serial())));
        }
      } else {
        place(member, NO_ADDRESS, 0, 0);
      }
    }
  }

  /** Takes a member's changes, and tells whether it is still a member after them. */
  private boolean place(int member, int oldAddress, int oldDegree, int oldWeight) {
    int surviving = oldDegree;
    long weight = oldWeight;
    int added = 0;
    for (; next < changes.size() && changes.get(next, memberColumn) == member; next++) {
      weight += gain(next);
      if (changes.get(next, OP) == ChangeKind.ADD) {
        added++;
      } else {
        surviving--;
        tell(next, oldAddress);
      }
    }
    boolean stays = surviving + added > 0;
    if (stays) {
      placements.add(
          member, Math.addExact(surviving, added), Math.toIntExact(weight), surviving, oldAddress);
    }
    if (!stays || oldDegree == 0) {
      batch.events.add(member, stays ? Batch.JOINS : Batch.LEAVES, list.id());
      memberChange += stays ? 1 : -1;
    }
    return stays;
  }

  private boolean shouldJoinNext(int index, long firstRow) {
    long members = placements.size() - firstRow;
    if (members == 0 || members > bounds.members() / 4 || index + 1 == old.size()) {
      return false;
    }
    long positions = placements.positions(firstRow, placements.size());
    if (!dwindles(list.block(old.landmark(index)), positions)) {
      return false;
    }
    Block following = list.block(old.landmark(index + 1));
    return members + following.members().length <= bounds.memberFill()
        && positions + following.weight() <= bounds.positionFill();
  }

  /** Replaces the old blocks in [from, to) by those that the rows from {@code firstRow} on make. */
  private void replace(int from, int to, long firstRow) {
    long[] cuts = firstRow == placements.size() ? new long[] {firstRow} : placements.cut(firstRow);
    int pieces = cuts.length - 1;
    if (pieces == 1 && to - from == 1) {
      placements.address(old.landmark(from), cuts[0], cuts[1]);
      return;
    }
    // The heaviest piece keeps its landmark, so that the lighter ones are those that move.
    int keeper = -1;
    int keptLandmark = -1;
    long heaviest = -1;
    for (int index = from; index < to; index++) {
      for (int piece = 0; piece < pieces; piece++) {
        long weight = placements.weightAt(old.landmark(index), cuts[piece], cuts[piece + 1]);
        if (weight > heaviest) {
          heaviest = weight;
          keeper = piece;
          keptLandmark = old.landmark(index);
        }
      }
    }
    for (int index = from; index < to; index++) {
      if (old.landmark(index) != keptLandmark) {
        sink.delete(Keys.block(list.id(), old.landmark(index)));
      }
    }
    directoryEdit.remove(from, to);
    for (int piece = 0; piece < pieces; piece++) {
      int landmark = piece == keeper ? keptLandmark : directoryEdit.newLandmark();
      placements.address(landmark, cuts[piece], cuts[piece + 1]);
      directoryEdit.add(
          piece == 0 && from < to ? old.low(from) : placements.member(cuts[piece]), landmark);
    }
    batch.count(Counter.BLOCKS, pieces - (to - from));
    batch.count(Counter.SPLITS, from < to ? Math.max(0, pieces - (to - from)) : 0);
  }

  /** Tells a member's new neighbours its address, and its old ones too if it has moved. */
  private long announce(long row, long firstChange) {
    int member = placements.member(row);
    long from = firstChange;
    while (from < next && changes.get(from, memberColumn) < member) {
      from++;
    }
    long to = from;
    for (; to < next && changes.get(to, memberColumn) == member; to++) {
      if (changes.get(to, OP) == ChangeKind.ADD) {
        tell(to, placements.newAddress(row));
      }
    }
    int oldAddress = placements.oldAddress(row);
    if (oldAddress != NO_ADDRESS && oldAddress != placements.newAddress(row)) {
      repair(row, from, to);
    }
    return to;
  }

  /** Re-addresses the statements of a moved member, but for those that its changes remove. */
  private void repair(long row, long firstChange, long endOfChanges) {
    Neighbours neighbours = list.cursor().neighbours(placements.member(row));
    long change = firstChange;
    for (int i = 0; i < neighbours.size(); i++) {
      while (change < endOfChanges && changes.get(change, OP) == ChangeKind.ADD) {
        change++;
      }
      if (change < endOfChanges
          && changes.get(change, neighbourColumn) == neighbours.get(i)
          && changes.get(change, GRAPH) == neighbours.graph(i)) {
        change++;
      } else {
        edits.add(
            neighbours.get(i), placements.oldAddress(row), neighbours.graph(i), ChangeKind.REMOVE);
        edits.add(
            neighbours.get(i), placements.newAddress(row), neighbours.graph(i), ChangeKind.ADD);
      }
    }
  }
}
