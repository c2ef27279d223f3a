package io.cairn.internal.index.store;

import static java.util.Objects.requireNonNull;

import io.cairn.internal.index.format.Block;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Positions;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * A block in the cache, whose position lists are resolved one by one as they are read.
 *
 * <p>What is resolved holds in every view that has this block: an address changes its owner only in
 * a batch that rewrites all blocks pointing at it. Threads that race write the same values.
 */
public final class ResolvedBlock {
  private final Block block;
  private volatile @Nullable Lists lists;
  private volatile boolean isWhole;

  private static final class Lists {
    final long[] positions;
    final int[] numbers;
    final int @Nullable [] graphs;
    final AtomicIntegerArray resolved;

    Lists(long[] positions, int[] numbers, int @Nullable [] graphs, int slots) {
      this.positions = positions;
      this.numbers = numbers;
      this.graphs = graphs;
      this.resolved = new AtomicIntegerArray(slots);
    }
  }

  ResolvedBlock(byte[] value) {
    this.block = new Block(value);
  }

  public Block block() {
    return block;
  }

  /** Returns the neighbours of the member at an offset. This block has {@code landmark} in list. */
  Neighbours neighbours(int offset, PostingList list, int landmark, LandmarkTable opposite) {
    Lists known = lists;
    if (known == null) {
      known = decode(list, landmark, opposite);
      lists = known;
    }
    int from = block.start(offset);
    int to = from + block.degree(offset);
    if (known.resolved.getAcquire(offset) == 0) {
      resolve(Arrays.copyOfRange(known.positions, from, to), known, from, opposite);
      known.resolved.setRelease(offset, 1);
    }
    return new Neighbours(known.numbers, known.graphs, from, to);
  }

  /** Tells whether {@link #numbers} is at hand. */
  boolean isWhole() {
    return isWhole;
  }

  /** Returns the neighbours of all members, in the order of the block's positions. */
  int[] numbers(PostingList list, int landmark, LandmarkTable opposite) {
    for (int offset = 0; !isWhole && offset < block.byOffset().length; offset++) {
      var unused = neighbours(offset, list, landmark, opposite);
    }
    if (!isWhole) {
      isWhole = true;
    }
    return requireNonNull(lists).numbers;
  }

  private Lists decode(PostingList list, int landmark, LandmarkTable opposite) {
    long[] positions = block.isHub() ? list.hubPositions(block) : block.positions();
    boolean named = false;
    for (long position : positions) {
      named |= Positions.graph(position) != Keys.DEFAULT_GRAPH;
    }
    int slots = block.byOffset().length;
    int[] numbers = new int[positions.length];
    int[] graphs = named ? new int[positions.length] : null;
    long bytes = 4L * slots + (named ? 8L : 4L) * positions.length;
    if (!block.isHub()) {
      list.charge(landmark, bytes + 8L * positions.length);
      return new Lists(positions, numbers, graphs, slots);
    }
    // A hub has one list, so its positions need not be kept.
    Lists whole = new Lists(new long[0], numbers, graphs, slots);
    resolve(positions, whole, 0, opposite);
    whole.resolved.set(slots - 1, 1);
    list.charge(landmark, bytes);
    return whole;
  }

  private static void resolve(long[] positions, Lists into, int at, LandmarkTable opposite) {
    opposite.resolve(positions);
    for (int i = 0; i < positions.length; i++) {
      into.numbers[at + i] = Positions.address(positions[i]);
      if (into.graphs != null) {
        into.graphs[at + i] = Positions.graph(positions[i]);
      }
    }
  }
}
