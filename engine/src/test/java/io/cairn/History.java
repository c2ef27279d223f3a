package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;

/**
 * An endless run of commits whose every state is known. Commit n adds a batch of its own, removes
 * that of commit n - 4, and leaves n in the metadata. All batches meet in the same blocks and hubs.
 *
 * @param largeEvery which commits are large enough to be written on several threads; 0 for none
 */
record History(int largeEvery) {
  static final History SMALL = new History(0);
  static final int BLOCK_SIZE = 4;

  private static final int WINDOW = 4;
  private static final String KEY = "commit";

  boolean isLarge(int commit) {
    return largeEvery > 0 && commit % largeEvery == 0;
  }

  private Set<Quad> batch(int commit) {
    Set<Quad> batch = new HashSet<>();
    Random random = new Random(commit);
    int size = commit < 1 ? 0 : isLarge(commit) ? 36_000 : 30;
    for (int i = 0; i < size; i++) {
      Node graph = random.nextInt(4) == 0 ? iri("g" + commit % 7) : Quad.defaultGraphIRI;
      Node subject = iri("i" + (random.nextInt(3) == 0 ? 0 : random.nextInt(4 * size)));
      // No two commits in a window share an object, and so none share a statement.
      Node object = iri("i" + (random.nextInt(size) * (WINDOW + 1) + commit % (WINDOW + 1)));
      batch.add(
          Quad.create(graph, subject, i % 5 == 0 ? RDF.Nodes.type : iri("p" + i % 2), object));
      batch.add(Quad.create(graph, subject, iri("text"), createLiteralString("commit" + commit)));
    }
    return batch;
  }

  /** Returns the last commit that a snapshot has, or 0. */
  static int last(Snapshot snapshot) {
    return Integer.parseInt(snapshot.metadata().getOrDefault(KEY, "0"));
  }

  static int last(Cairn cairn) {
    try (Snapshot snapshot = cairn.snapshot()) {
      return last(snapshot);
    }
  }

  void change(Transaction transaction, int commit) {
    batch(commit).forEach(transaction::add);
    if (commit % 3 == 0) {
      transaction.snapshot().close(); // makes two batches of the transaction
    }
    batch(commit - WINDOW).forEach(transaction::remove);
    transaction.setMetadata(KEY, Integer.toString(commit));
  }

  /** Makes the next commit, and returns its number. */
  int advance(Cairn cairn) {
    try (Transaction transaction = cairn.begin()) {
      int commit = last(cairn) + 1;
      change(transaction, commit);
      transaction.commit();
      return commit;
    }
  }

  /** Asserts that structure and text are wholly those of one commit, and returns its number. */
  int verify(Snapshot snapshot) {
    int last = last(snapshot);
    Set<Quad> expected = new HashSet<>();
    for (int commit = last - WINDOW + 1; commit <= last; commit++) {
      expected.addAll(batch(commit));
    }
    List<Quad> found = snapshot.statements().toList();
    assertThat(found.size()).as("statements at commit %d", last).isEqualTo(expected.size());
    assertThat(expected.equals(new HashSet<>(found))).as("content at commit %d", last).isTrue();
    Snapshot union = snapshot.withUnion(true);
    assertThat(union.count(Concept.matching("commit" + last)))
        .isEqualTo(batch(last).stream().map(Quad::getSubject).distinct().count());
    assertThat(union.count(Concept.matching("commit" + (last - WINDOW)))).isZero();
    return last;
  }

  /** Asserts that the index on disk is sound and whole, and returns its last commit. */
  int verify(Path folder) {
    assertThat(Cairn.check(folder).problems()).isEmpty();
    try (Cairn cairn = Cairn.openReadOnly(folder);
        Snapshot snapshot = cairn.snapshot()) {
      return verify(snapshot);
    }
  }
}
