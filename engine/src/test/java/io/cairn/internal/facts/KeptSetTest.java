package io.cairn.internal.facts;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Cairn;
import io.cairn.internal.index.format.Keys;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.ListCursor;
import io.cairn.internal.index.store.Store;
import io.cairn.internal.index.write.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.roaringbitmap.RoaringBitmap;

/**
 * A set that is kept is patched by probing what a commit touched, in the writer's process and in
 * others.
 */
class KeptSetTest {
  @TempDir Path folder;
  private final List<RoaringBitmap> probed = new ArrayList<>();
  private int builds;

  private long subjects(Store store) {
    try (IndexView view = store.acquire()) {
      ListCursor cursor = view.list(Keys.subjects(1)).cursor();
      ReadContext reading = new ReadContext(view, () -> {});
      UnaryOperator<RoaringBitmap> members =
          some -> reading.filter(some, member -> cursor.degree(member) > 0);
      KeptSet set =
          new KeptSet(
              view,
              view.memo(),
              "key",
              new Versions(view, 1),
              (changed, most) -> changed.sources(1, false),
              some -> {
                probed.add(some);
                return members.apply(some);
              });
      return set.get(
              () -> {
                builds++;
                return members.apply(reading.numbersInUse());
              })
          .getLongCardinality();
    }
  }

  @Test
  void aReaderBuildsItOnceThroughTheLogAndThroughCheckpoints() throws IOException {
    try (Cairn cairn = Cairn.open(folder)) {
      cairn.update(
          IntStream.range(0, 100)
              .mapToObj("<urn:s%d> <urn:p> <urn:o> ."::formatted)
              .collect(Collectors.joining("", "INSERT DATA {", "}")));
    }
    try (Directory directory = FSDirectory.open(folder);
        Store reader = new Store(folder, directory, Replay::of)) {
      assertThat(subjects(reader)).isEqualTo(100);
      try (Cairn cairn = Cairn.open(folder)) {
        cairn.update("DELETE DATA { <urn:s0> <urn:p> <urn:o> }");
        assertThat(subjects(reader)).isEqualTo(99);
        cairn.update("INSERT DATA { <urn:z> <urn:p> <urn:o> }");
        cairn.update("INSERT DATA { <urn:y> <urn:other> <urn:a> . <urn:a> <urn:p> <urn:o> }");
        assertThat(subjects(reader)).isEqualTo(101);
      }
      assertThat(subjects(reader)).isEqualTo(101);
    }
    assertThat(builds).isOne();
    assertThat(probed).isNotEmpty().allMatch(suspects -> suspects.getCardinality() <= 4);
  }
}
