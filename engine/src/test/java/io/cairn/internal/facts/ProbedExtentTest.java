package io.cairn.internal.facts;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.store.DerivedCache;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.roaringbitmap.RoaringBitmap;

/** How queries share the work on a large set. Each call of {@link #probe} is one query. */
class ProbedExtentTest {
  private static final RoaringBitmap MEMBERS = RoaringBitmap.bitmapOfRange(0, 100_000);

  private final DerivedCache cache = new DerivedCache();
  private int builds;
  private boolean buildTimesOut;

  private Extent extent(int stamp) {
    return ProbedExtent.shared(
        cache,
        "key",
        stamp,
        MEMBERS::getLongCardinality,
        () -> {
          builds++;
          if (buildTimesOut) {
            throw new CancellationException();
          }
          return MEMBERS;
        },
        some -> RoaringBitmap.and(some, MEMBERS));
  }

  private boolean probe(int stamp) {
    try {
      return extent(stamp).contains(7);
    } catch (CancellationException e) {
      return false;
    }
  }

  @Test
  void manyProbesBuildItOnceAndAnOldSnapshotLeavesItThere() {
    assertThat(probe(2)).isTrue();
    assertThat(builds).isZero();
    for (int query = 0; query < 2000; query++) {
      assertThat(probe(2)).isTrue();
    }
    assertThat(probe(1)).isTrue();
    assertThat(extent(2).isBuilt()).isTrue();
    assertThat(builds).isOne();
  }

  @Test
  void aBuildThatTimesOutIsNotTriedAgain() {
    buildTimesOut = true;
    int failures = 0;
    for (int query = 0; query < 2000; query++) {
      failures += probe(1) ? 0 : 1;
    }
    assertThat(failures).isOne();
  }
}
