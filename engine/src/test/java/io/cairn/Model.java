package io.cairn;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.cairn.internal.index.store.IndexView;
import io.cairn.internal.index.store.Segment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentReader;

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
      try (Snapshot own = transaction.snapshot()) {
        written = keysWritten(old, own);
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

  private static List<Long> keysWritten(Snapshot before, Snapshot after) {
    try (IndexView old = before.hold();
        IndexView now = after.hold()) {
      Set<String> known = Arrays.stream(old.segments()).map(Segment::name).collect(toSet());
      List<Long> keys = new ArrayList<>();
      for (Segment segment : now.segments()) {
        var origin = ((SegmentReader) segment.reader()).getSegmentInfo().info.getDiagnostics();
        if (!known.contains(segment.name()) && !"merge".equals(origin.get(IndexWriter.SOURCE))) {
          IntStream.range(0, segment.size()).mapToObj(segment::key).forEach(keys::add);
        }
      }
      return keys;
    }
  }

  @Override
  public void close() {
    cairn.close();
  }
}
