package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.cairn.internal.index.store.IndexView;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.jena.sparql.core.Quad;

/** An index beside the plain set of statements that it should hold. */
final class Model implements AutoCloseable {
  final Cairn cairn;
  final Set<Quad> expected = new HashSet<>();

  Model(Path folder, int blockSize) {
    cairn = Cairn.open(folder, blockSize);
  }

  /** Removes, then adds, and compares. Returns the key of each document that was written. */
  List<Long> commit(Collection<Quad> removed, Collection<Quad> added) {
    Set<Quad> before = new HashSet<>(expected);
    List<Long> written;
    try (Transaction transaction = cairn.begin();
        Snapshot old = cairn.snapshot()) {
      removed.forEach(transaction::remove);
      added.forEach(transaction::add);
      expected.removeAll(new HashSet<>(removed));
      expected.addAll(added);
      try (Snapshot own = transaction.snapshot();
          IndexView from = old.hold();
          IndexView to = own.hold()) {
        written = keysWritten(from, to);
      }
      assertThat(transaction.commit())
          .isEqualTo(
              new Changes(
                  Sets.difference(expected, before).size(),
                  Sets.difference(before, expected).size()));
    }
    assertThat(cairn.check().problems()).isEmpty();
    assertHolds(cairn, expected);
    return written;
  }

  List<Long> add(Collection<Quad> added) {
    return commit(List.of(), added);
  }

  List<Long> remove(Collection<Quad> removed) {
    return commit(removed, List.of());
  }

  static void assertHolds(Cairn cairn, Set<Quad> expected) {
    try (Snapshot snapshot = cairn.snapshot()) {
      List<Quad> found = snapshot.statements().toList();
      assertThat(Sets.symmetricDifference(new HashSet<>(found), expected)).isEmpty();
      assertThat(found.size()).isEqualTo(expected.size());
    }
  }

  /** A document that is only copied to another heap segment keeps the very array of its value. */
  static List<Long> keysWritten(IndexView old, IndexView now) {

    Set<byte[]> known = Sets.newIdentityHashSet();
    old.forEach(
        0,
        Long.MAX_VALUE,
        place -> known.add(place.segment().isOnHeap() ? place.decode(value -> value) : null));
    List<Long> keys = new ArrayList<>();
    now.forEach(
        0,
        Long.MAX_VALUE,
        place -> {
          if (place.segment().isOnHeap() && !known.contains(place.decode(value -> value))) {
            keys.add(place.key());
          }
        });
    return keys;
  }

  @Override
  public void close() {
    cairn.close();
  }
}
