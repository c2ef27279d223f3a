package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Block.PageRef;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.HubPage;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest.Counter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/** Cuts a hub's new positions into pages, between those of its old pages that stay. */
final class HubPager implements LongConsumer {
  private final Batch batch;
  private final BlockBounds bounds;
  private final DocumentSink sink;
  private final List<PageRef> pages = new ArrayList<>();
  private final long[] held;
  private int size;

  HubPager(Batch batch, DocumentSink sink) {
    this.batch = batch;
    this.bounds = batch.bounds;
    this.sink = sink;
    this.held = new long[2 * bounds.positionFill()];
  }

  @Override
  public void accept(long position) {
    if (size == held.length) {
      emit(bounds.positionFill());
    }
    held[size++] = position;
  }

  /** Tells whether what is held is too little for a page, and should take in the next one. */
  boolean wantsMore() {
    return size > 0 && size < bounds.positions() / 4;
  }

  void keep(PageRef page) {
    drain();
    pages.add(page);
  }

  List<PageRef> finish() {
    drain();
    return pages;
  }

  private void drain() {
    if (size > bounds.positions()) {
      emit(size / 2);
    }
    if (size > 0) {
      emit(size);
    }
  }

  private void emit(int count) {
    int serial = nextSerial();
    sink.put(
        Keys.Kind.HUB_PAGE.key(serial), HubPage.encode(Arrays.copyOf(held, count)), new int[0]);
    pages.add(new PageRef(serial, count, held[0]));
    size -= count;
    System.arraycopy(held, count, held, 0, size);
  }

  /** Serial numbers go round, past those that are still in use. */
  private int nextSerial() {
    while (true) {
      int serial = (int) batch.count(Counter.LAST_HUB_PAGE, 1) & Integer.MAX_VALUE;
      if (batch.base.find(Keys.Kind.HUB_PAGE.key(serial)) == null) {
        return serial;
      }
    }
  }
}
