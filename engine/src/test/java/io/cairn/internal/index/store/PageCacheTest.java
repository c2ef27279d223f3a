package io.cairn.internal.index.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.store.PageCache.Account;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.junit.jupiter.api.Test;

/** The books of the cache, as segments come and go beside one that stays. */
class PageCacheTest {
  @Test
  void segmentsThatGoGiveTheirRoomBackAndAreSweptRarely() {
    int pages = 100;
    PageCache cache = new PageCache(pages + 1);
    var cells = new AtomicReferenceArray<String>(pages + 2);
    Account lasting = new Account(cells);
    for (int i = 0; i < pages; i++) {
      cells.set(i, "page");
      cache.charge(lasting, i, 1);
    }
    int sweeps = 0;
    for (int commit = 0; commit < 10 * pages; commit++) {
      Account brief = new Account(new AtomicReferenceArray<>(1));
      cache.charge(brief, 0, 1);
      cache.drop(brief);
      sweeps += cache.size() == pages ? 1 : 0;
      assertThat(cache.size()).isLessThanOrEqualTo(2 * pages);
    }
    assertThat(sweeps).isBetween(1, 10);
    cache.charge(lasting, pages, 1);
    assertThat(cells.get(0)).isNotNull();
    cache.charge(lasting, pages + 1, 1);
    assertThat(cells.get(0)).isNull();
    assertThat(cells.get(1)).isNotNull();
  }
}
