package io.cairn.internal.store;

import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Bounds the heap that decoded pages take, over all indexes in the process. Pages sit in cells of
 * their segment, so a hit is one array read and outlives commits; this class only empties the
 * oldest cells. A hot page that is dropped costs microseconds to decode again, which is less than
 * keeping track of its use would.
 */
final class PageCache {
  static final PageCache SHARED =
      new PageCache(Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 4));

  private record Charge(AtomicReferenceArray<?> cells, int index, long bytes) {}

  private final ArrayDeque<Charge> charges = new ArrayDeque<>();
  private final long budget;
  private long held;

  private PageCache(long budget) {
    this.budget = budget;
  }

  /** Notes that a cell holds {@code bytes} more. */
  synchronized void charge(AtomicReferenceArray<?> cells, int index, long bytes) {
    charges.add(new Charge(cells, index, bytes));
    held += bytes;
    while (held > budget && charges.size() > 1) {
      Charge oldest = charges.remove();
      oldest.cells.set(oldest.index, null);
      held -= oldest.bytes;
    }
  }

  /** Forgets the cells of a segment that is gone. */
  synchronized void drop(AtomicReferenceArray<?> cells) {
    charges.removeIf(
        charge -> {
          held -= charge.cells == cells ? charge.bytes : 0;
          return charge.cells == cells;
        });
  }
}
