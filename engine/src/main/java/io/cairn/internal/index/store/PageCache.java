package io.cairn.internal.index.store;

import io.cairn.internal.runtime.MemoryBudget;
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the heap that decoded pages take, over all indexes in the process. Pages sit in cells of
 * their segment, so a hit is one array read and outlives commits; this class only empties the
 * oldest cells. A hot page that is dropped costs microseconds to decode again, which is less than
 * keeping track of its use would.
 */
final class PageCache {
  static final PageCache SHARED = new PageCache(MemoryBudget.PAGE_BYTES);

  /** What the cells of one segment hold. */
  static final class Account {
    /** Null once the segment is gone. */
    private @Nullable AtomicReferenceArray<?> cells;

    private long bytes;
    private int charges;

    Account(AtomicReferenceArray<?> cells) {
      this.cells = cells;
    }
  }

  private record Charge(Account account, int index, long bytes) {}

  private final ArrayDeque<Charge> charges = new ArrayDeque<>();
  private final long budget;
  private long held;

  /** How many of the charges are of segments that are gone. */
  private int lapsed;

  PageCache(long budget) {
    this.budget = budget;
  }

  /** Notes that a cell holds {@code bytes} more. */
  synchronized void charge(Account account, int index, long bytes) {
    if (account.cells == null) {
      return;
    }
    charges.add(new Charge(account, index, bytes));
    account.charges++;
    account.bytes += bytes;
    held += bytes;
    while (held > budget && charges.size() > 1) {
      evict(charges.remove());
    }
  }

  private void evict(Charge charge) {
    Account account = charge.account;
    if (account.cells == null) {
      lapsed--;
    } else {
      account.cells.set(charge.index, null);
      account.charges--;
      account.bytes -= charge.bytes;
      held -= charge.bytes;
    }
  }

  /**
   * Forgets the cells of a segment that is gone. On average each commit ends a segment, so this
   * must not cost as much as the cache is large: charges are swept only when most have lapsed.
   */
  synchronized void drop(Account account) {
    account.cells = null;
    held -= account.bytes;
    lapsed += account.charges;
    if (lapsed > charges.size() / 2) {
      charges.removeIf(charge -> charge.account.cells == null);
      lapsed = 0;
    }
  }

  /** Returns how many charges are on the books, lapsed or not. */
  synchronized int size() {
    return charges.size();
  }
}
