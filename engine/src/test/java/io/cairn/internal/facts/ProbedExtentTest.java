package io.cairn.internal.facts;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.internal.index.store.DerivedCache;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.write.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.roaringbitmap.RoaringBitmap;

/** How queries share the work on a large set. Each call of {@link #probe} is one query. */
class ProbedExtentTest {
  private static final RoaringBitmap MEMBERS = RoaringBitmap.bitmapOfRange(0, 100_000);

  private final DerivedCache cache = new DerivedCache();
  private final List<IndexView> views = new ArrayList<>();

  /** Makes two views, in which the first relation has different versions. */
  @BeforeEach
  void commitTwice(@TempDir Path folder) throws IOException {
    for (int commit = 1; commit <= 2; commit++) {
      try (Cairn cairn = Cairn.open(folder)) {
        cairn.update("INSERT DATA { <urn:s> <urn:p> %d }".formatted(commit));
      }
      try (Directory directory = FSDirectory.open(folder);
          Store store = new Store(folder, directory, Replay::of)) {
        views.add(store.acquire());
      }
    }
  }

  @AfterEach
  void closeViews() {
    views.forEach(IndexView::close);
  }

  private int builds;
  private boolean buildTimesOut;

  private Extent extent(int stamp) {
    IndexView view = views.get(stamp - 1);
    return ProbedExtent.shared(
        new KeptSet(
            view,
            cache,
            "key",
            new Versions(view, 1),
            (changed, most) -> null,
            some -> RoaringBitmap.and(some, MEMBERS)),
        MEMBERS::getLongCardinality,
        () -> {
          builds++;
          if (buildTimesOut) {
            throw new CancellationException();
          }
          return MEMBERS;
        });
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
