package io.cairn.app.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import io.cairn.Cairn;
import io.cairn.Concept;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import io.cairn.updater.PatchLog;
import io.cairn.updater.Sync;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.vocabulary.RDF;

/**
 * A program that is there to be killed, and the states that it may leave. Each of its writers makes
 * an endless run of commits: number n adds some statements, and removes those of n - 3.
 */
final class Ledger {
  static final int WRITERS = 4;
  private static final int WINDOW = 3;
  private static final int COMMITS_AN_OPENING = 12;
  private static final Node LAST = NodeFactory.createURI("urn:last");

  private Ledger() {}

  private static Node iri(String name) {
    return NodeFactory.createURI("urn:" + name);
  }

  private static List<Quad> statements(int writer, int commit) {
    Node entry = iri("entry" + writer + "-" + commit);
    return commit < 1
        ? List.of()
        : List.of(
            Quad.create(Quad.defaultGraphIRI, entry, RDF.Nodes.type, iri("Entry")),
            Quad.create(Quad.defaultGraphIRI, entry, iri("in"), iri("account" + commit % 5)),
            Quad.create(
                Quad.defaultGraphIRI,
                entry,
                iri("text"),
                NodeFactory.createLiteralString("paid w" + writer + "c" + commit)),
            Quad.create(iri("graph" + commit % 2), iri("writer" + writer), iri("made"), entry));
  }

  private static Quad last(int writer, int commit) {
    return Quad.create(
        Quad.defaultGraphIRI,
        iri("writer" + writer),
        LAST,
        NodeFactory.createLiteralString("" + commit));
  }

  private static int last(Snapshot snapshot, int writer) {
    return snapshot
        .statements(Node.ANY, iri("writer" + writer), LAST, Node.ANY)
        .mapToInt(quad -> Integer.parseInt(quad.getObject().getLiteralLexicalForm()))
        .max()
        .orElse(0);
  }

  /** Asserts that a snapshot has whole commits only, and returns the last of each writer. */
  static int[] verify(Snapshot snapshot) {
    int[] lasts = IntStream.range(0, WRITERS).map(writer -> last(snapshot, writer)).toArray();
    List<Quad> expected = new ArrayList<>();
    for (int writer = 0; writer < WRITERS; writer++) {
      for (int commit = lasts[writer] - WINDOW + 1; commit <= lasts[writer]; commit++) {
        expected.addAll(statements(writer, commit));
      }
      expected.addAll(lasts[writer] == 0 ? List.of() : List.of(last(writer, lasts[writer])));
    }
    assertThat(snapshot.statements().toList()).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(snapshot.count(Concept.matching("paid")))
        .isEqualTo(snapshot.count(Concept.type(iri("Entry"))));
    return lasts;
  }

  /**
   * Takes the folder, and for a replica the URL that it follows. The output fails if the test has
   * died.
   */
  public static void main(String[] arguments) {
    Path folder = Path.of(arguments[0]);
    while (!System.out.checkError()) {
      try (Cairn cairn = Cairn.open(folder, 4)) {
        System.out.println("recovering");
        if (arguments.length > 1) {
          Sync.of(PatchLog.at(URI.create(arguments[1]))).run(cairn);
        } else {
          List<Thread> writers =
              IntStream.range(0, WRITERS)
                  .mapToObj(writer -> new Thread(() -> write(cairn, writer)))
                  .toList();
          writers.forEach(Thread::start);
          writers.forEach(Uninterruptibles::joinUninterruptibly);
        }
        System.out.println("checkpoint");
      }
    }
  }

  private static void write(Cairn cairn, int writer) {
    for (int i = 0; i < COMMITS_AN_OPENING; i++) {
      try (Transaction transaction = cairn.begin();
          Snapshot snapshot = cairn.snapshot()) {
        int commit = last(snapshot, writer) + 1;
        statements(writer, commit).forEach(transaction::add);
        statements(writer, commit - WINDOW).forEach(transaction::remove);
        transaction.remove(last(writer, commit - 1));
        transaction.add(last(writer, commit));
        transaction.commit();
        System.out.println("committed " + writer + " " + commit);
      }
    }
  }
}
