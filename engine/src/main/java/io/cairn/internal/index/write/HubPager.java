package io.cairn.internal.index.write;

import io.cairn.internal.index.format.Block.PageRef;
import io.cairn.internal.index.format.BlockBounds;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.format.Manifest.Counter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.lucene.util.ArrayUtil;

/** Cuts a hub's new positions into pages, between those of its old pages that stay. */
final class HubPager implements LongConsumer {
  private final Batch batch;
  private final BlockBounds bounds;
  private final DocumentSink sink;
  private final List<PageRef> pages = new ArrayList<>();
  private final ListContent content;
  private long[] held = {};
  private int size;
  private long weight;

  HubPager(Batch batch, ListContent content, DocumentSink sink) {
    this.batch = batch;
    this.bounds = batch.bounds;
    this.sink = sink;
    this.content = content;
  }

  @Override
  public void accept(long position) {
    held = ArrayUtil.grow(held, size + 1);
    held[size++] = position;
    weight += content.weight(position);
    cutDownTo(2L * bounds.positionFill());
  }

  /** Tells whether what is held is too little for a page, and should take in the next one. */
  boolean wantsMore() {
    return size > 0 && weight < bounds.positions() / 4;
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
    cutDownTo(bounds.positions());
    if (size > 0) {
      emit(size, weight);
    }
  }

  /** Writes pages with room to grow, until what is held is light enough or cannot be cut. */
  private void cutDownTo(long most) {
    while (weight > most) {
      long share = Math.min(bounds.positionFill(), weight / 2);
      long taken = content.weight(held[0]);
      int count = 1;
      for (; count < size && belongs(count, share - taken); count++) {
        taken += content.weight(held[count]);
      }
      if (count == size) {
        return;
      }
      emit(count, taken);
    }
  }

  private boolean belongs(int index, long room) {
    return content.weight(held[index]) <= room
        || content.place(held[index]) == content.place(held[index - 1]);
  }

  private void emit(int count, long taken) {
    int serial = nextSerial();
    sink.put(Keys.Kind.HUB_PAGE.key(serial), content.encodePage(held, count), new int[0]);
    pages.add(new PageRef(serial, count, Math.toIntExact(taken), content.place(held[0])));
    size -= count;
    weight -= taken;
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
