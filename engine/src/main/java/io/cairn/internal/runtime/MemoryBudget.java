package io.cairn.internal.runtime;

import java.util.concurrent.atomic.AtomicLong;

/**
 * So many bytes, which any thread may claim and give back. The constants divide the heap of the
 * process among all that grows with the data, over all indexes and queries.
 */
public final class MemoryBudget {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** The most bytes of decoded blocks and pages. */
  public static final long PAGE_BYTES = Math.min(1L << 30, HEAP / 4);

  /** The most bytes of what is worked out from an index, such as the members of a concept. */
  public static final long DERIVED_BYTES = Math.min(1L << 28, HEAP / 8);

  /** What all running queries may hold together. Beyond it they work in a file. */
  public static final MemoryBudget QUERIES = shared(HEAP / 4);

  /** What the answers of all standing queries may hold together. */
  public static final MemoryBudget STANDING = shared(HEAP / 4);

  /** In a shared budget, a holder leaves one byte for so many that it has. */
  private static final int HELD_FOR_ONE_LEFT = 7;

  private final AtomicLong left;
  private final boolean isShared;

  public MemoryBudget(long bytes) {
    this(bytes, false);
  }

  private MemoryBudget(long bytes, boolean isShared) {
    this.left = new AtomicLong(bytes);
    this.isShared = isShared;
  }

  /** Returns a budget of which a holder gets at most seven eighths of what the others have left. */
  public static MemoryBudget shared(long bytes) {
    return new MemoryBudget(bytes, true);
  }

  /** Takes some bytes for a holder that already has some, unless too few would be left. */
  public boolean claim(long bytes, long held) {
    long needed = bytes + (isShared ? held / HELD_FOR_ONE_LEFT : 0);
    return left.getAndUpdate(before -> before >= needed ? before - bytes : before) >= needed;
  }

  public long left() {
    return left.get();
  }

  public void giveBack(long bytes) {
    left.addAndGet(bytes);
  }
}
