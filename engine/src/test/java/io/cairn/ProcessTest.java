package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.CairnException.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What takes a second JVM to show. */
@Timeout(600)
class ProcessTest {
  @TempDir Path root;

  @Test
  void aWriterInAnotherProcessIsFollowedAndCopiedButNotJoined() throws IOException {
    Path folder = root.resolve("index");
    History history = History.SMALL;
    try (Child writer = new Child(EndlessWriter.class, List.of(), folder, 0)) {
      writer.await("committed 1");
      try (Cairn reader = Cairn.openReadOnly(folder);
          Snapshot first = reader.snapshot()) {
        int seen = history.verify(first);
        for (int commit = 2; commit <= 16; commit++) {
          writer.await("committed " + commit);
          try (Snapshot latest = reader.snapshot()) {
            assertThat(history.verify(latest)).isGreaterThanOrEqualTo(commit);
          }
          if (commit % 4 == 0) {
            Path copy = root.resolve("copy" + commit);
            reader.backup(copy);
            assertThat(history.verify(copy)).isGreaterThanOrEqualTo(commit);
          }
        }
        assertThat(history.verify(first)).isEqualTo(seen);
        assertThat(reader.statistics().splits()).isPositive();
      }
    }
  }

  /** Adds, and then removes, 60 MB of literals in a commit each. */
  static final class LargeTransactions {
    static final int STATEMENTS = 60_000;
    static final String FILLING = "-".repeat(1000);

    private LargeTransactions() {}

    public static void main(String[] arguments) throws IOException {
      try (Cairn cairn = Cairn.open(Path.of(arguments[0]))) {
        try (Transaction transaction = cairn.begin()) {
          for (int i = 0; i < STATEMENTS; i++) {
            transaction.add(iri("s" + i / 4), iri("p"), createLiteralString(FILLING + i));
            transaction.add(iri("s" + i / 4), iri("q"), iri("s" + i % 1000));
          }
          System.out.println(transaction.commit());
        }
        System.in.read();
        System.out.println(cairn.update("DELETE WHERE { ?s <http://example.org/p> ?o }"));
      }
    }
  }

  @Test
  void aPlainJvmCommitsMoreThanItsHeapAndPrintsNothing() throws Exception {
    int each = LargeTransactions.STATEMENTS;
    try (Child child = new Child(LargeTransactions.class, List.of("-Xmx48m"), root)) {
      assertThat(child.await("Changes")).containsExactly(new Changes(2L * each, 0).toString());
      TransactionTest.assertFails(Kind.LOCKED, "is being written", () -> Cairn.open(root));
      assertThat(child.finish()).containsExactly(new Changes(0, each).toString());
    }
    try (Cairn cairn = Cairn.open(root)) {
      assertThat(cairn.statistics().statements()).isEqualTo(each);
      assertThat(cairn.check().problems()).isEmpty();
    }
    assertThat(Folders.names(root))
        .allMatch(name -> name.matches("_.*|segments_.*|log-1.cairn|write.lock"));
  }
}
