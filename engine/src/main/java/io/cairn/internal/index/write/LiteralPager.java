package io.cairn.internal.index.write;

import static io.cairn.internal.index.format.IndividualRecord.MAX_BYTES;
import static io.cairn.internal.index.format.IndividualRecord.MAX_LITERALS;

import io.cairn.internal.index.format.IndividualRecord.PageRef;
import io.cairn.internal.index.format.Literal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Takes an individual's new literals in order, and cuts them into pages if they are too many for
 * its record to index. Old pages that did not change are kept between the new ones.
 */
final class LiteralPager {
  /** Writes a page. */
  interface PageSink {
    void write(PageRef page, List<Literal> literals);
  }

  private final PageSink sink;
  private final List<PageRef> pages = new ArrayList<>();
  private final List<Literal> held = new ArrayList<>();
  private final BitSet partsTaken = new BitSet();
  private long heldBytes;

  LiteralPager(List<PageRef> oldPages, PageSink sink) {
    this.sink = sink;
    oldPages.forEach(page -> partsTaken.set(page.part()));
  }

  void add(Literal literal) {
    held.add(literal);
    heldBytes += literal.length();
    while (held.size() > 2 * MAX_LITERALS || (heldBytes > 2 * MAX_BYTES && held.size() > 1)) {
      if (!emitPart()) {
        return;
      }
    }
  }

  /** Tells whether what is held is too little for a page, and should take in the next one. */
  boolean wantsMore() {
    return !held.isEmpty() && held.size() < MAX_LITERALS / 4 && heldBytes < MAX_BYTES / 4;
  }

  void keep(PageRef page) {
    drain();
    pages.add(page);
  }

  /** Ends the literals. Either {@link #pages} or {@link #inline} then has them all. */
  void finish() {
    if (!pages.isEmpty() || !fits()) {
      drain();
    }
  }

  List<PageRef> pages() {
    return pages;
  }

  List<Literal> inline() {
    return held;
  }

  private boolean fits() {
    return held.size() <= MAX_LITERALS && heldBytes <= MAX_BYTES;
  }

  private void drain() {
    while (!held.isEmpty()) {
      if (fits() || !emitPart()) {
        emit(held.size());
      }
    }
  }

  /** Writes a page with room to grow, unless that would leave nothing held. */
  private boolean emitPart() {
    int count = 1;
    for (long bytes = held.get(0).length(); count < held.size(); count++) {
      Literal last = held.get(count - 1);
      bytes += held.get(count).length();
      boolean full = count >= MAX_LITERALS * 3 / 4 || bytes > MAX_BYTES * 3 / 4;
      if (full && held.get(count).compareToPlace(last.relation(), last.place()) != 0) {
        emit(count);
        return true;
      }
    }
    return false;
  }

  private void emit(int count) {
    List<Literal> page = held.subList(0, count);
    int part = partsTaken.nextClearBit(1);
    partsTaken.set(part);
    Literal first = page.get(0);
    PageRef listed = new PageRef(part, count, first.relation(), first.place());
    pages.add(listed);
    sink.write(listed, page);
    page.forEach(literal -> heldBytes -= literal.length());
    page.clear();
  }
}
