package io.cairn;

import static io.cairn.RandomRdf.iri;
import static io.cairn.Sample.inDefault;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.jena.graph.NodeFactory.createLiteralLang;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.hash.HashCode;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.store.PinnedCommit;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one thread may expect of transactions, and what they leave in the folder. */
class TransactionTest {
  private static final Node CITY = iri("c1");
  private static final Node NAME = iri("p");

  @TempDir Path folder;

  static void assertFails(Kind kind, String message, Runnable action) {
    assertThatThrownBy(action::run)
        .isInstanceOfSatisfying(CairnException.class, e -> assertThat(e.kind()).isEqualTo(kind))
        .hasMessageContaining(message);
  }

  @Test
  void readsItsOwnWritesWhichNoOneElseSees() {
    try (Cairn cairn = Cairn.open(folder);
        Cairn reader = Cairn.openReadOnly(folder);
        Snapshot before = cairn.snapshot();
        Transaction transaction = cairn.begin()) {
      transaction.add(CITY, NAME, createLiteralString("Lyon"));
      try (Snapshot own = transaction.snapshot()) {
        transaction.add(iri("c2"), NAME, createLiteralString("Lyon"));
        transaction.snapshot().close();
        assertThat(own.find(Concept.matching("lyon"))).containsExactly(CITY);
      }
      assertThat(cairn.find(Concept.anything())).isEmpty();
      assertThat(reader.find(Concept.anything())).isEmpty();
      transaction.commit();
      assertThat(cairn.find(Concept.matching("lyon"))).hasSize(2);
      assertThat(reader.find(Concept.matching("lyon"))).hasSize(2);
      assertThat(before.statements()).isEmpty();
    }
  }

  @Test
  void removesOneLanguageAndItsTextAtTheCommit() {
    Quad english = inDefault(CITY, NAME, createLiteralLang("Paris", "en"));
    Quad french = inDefault(CITY, NAME, createLiteralLang("Paris", "fr"));
    Quad other = inDefault(CITY, NAME, createLiteralString("Lutetia"));
    try (Model model = new Model(folder, 4)) {
      model.add(List.of(english, french, other));
      model.remove(List.of(english, inDefault(CITY, NAME, createLiteralString("Paris"))));
      assertThat(model.cairn.find(Concept.matching("paris"))).containsExactly(CITY);
      assertThat(model.cairn.find(Concept.having(NAME, english.getObject()))).isEmpty();
      model.remove(List.of(french));
      assertThat(model.cairn.find(Concept.matching("paris"))).isEmpty();
      assertThat(model.cairn.find(Concept.matching("lutetia"))).containsExactly(CITY);
      assertThat(model.cairn.statistics().statements()).isEqualTo(1);
    }
  }

  @Test
  void whatChangesNothingLeavesTheFolderAsItWas() throws IOException {
    Map<String, HashCode> before = Folders.content(Sample.write(folder));
    Cairn.open(folder).close();
    assertFails(Kind.INPUT, "block size 4", () -> Cairn.open(folder, 5));
    assertThat(Folders.content(folder)).isEqualTo(before);
    try (Cairn cairn = Cairn.open(folder)) {
      try (Transaction transaction = cairn.begin()) {
        Sample.statements().forEach(transaction::add);
        transaction.remove(CITY, NAME, CITY);
        transaction.setOntology(Sample.ontology());
        transaction.setMetadata("cursor", "42");
        assertThat(transaction.commit()).isEqualTo(new Changes(0, 0));
      }
      try (Transaction transaction = cairn.begin()) {
        transaction.removeEntity(iri("France"));
        transaction.snapshot().close();
      }
      assertFails(
          Kind.QUERY,
          "there is no graph",
          () -> cairn.update("CLEAR DEFAULT; COPY <urn:absent> TO DEFAULT"));
      assertThat(Folders.content(folder)).isEqualTo(before);
      Model.assertHolds(cairn, Sample.statements());
    }
    assertThat(Folders.content(folder)).isEqualTo(before);
  }

  @Test
  void snapshotsAndCommitsSurviveRollbacksBetweenThem() {
    List<Snapshot> held = new ArrayList<>();
    try (Cairn cairn = Cairn.open(folder, History.BLOCK_SIZE)) {
      for (int commit = 1; commit <= 6; commit++) {
        try (Transaction doomed = cairn.begin()) {
          History.SMALL.change(doomed, commit);
          doomed.removeEntity(iri("i0"));
          try (Snapshot own = doomed.snapshot()) {
            own.withUnion(true).count(Concept.subjectOf(iri("p0"), Concept.anything()));
          }
        }
        if (commit % 2 == 0) {
          assertThat(History.last(cairn)).isEqualTo(commit - 1);
        }
        History.SMALL.advance(cairn);
        held.add(cairn.snapshot());
      }
    }
    for (int i = 0; i < held.size(); i++) {
      try (Snapshot snapshot = held.get(i)) {
        assertThat(History.SMALL.verify(snapshot)).isEqualTo(i + 1);
      }
    }
    assertThat(History.SMALL.verify(folder)).isEqualTo(6);
  }

  @Test
  void refusedInputLeavesTheTransactionAsItWas() {
    try (Cairn cairn = Cairn.open(folder);
        Transaction transaction = cairn.begin()) {
      transaction.add(CITY, NAME, CITY);
      Node literal = createLiteralString("no subject");
      assertFails(Kind.INPUT, "not an RDF statement", () -> transaction.add(literal, NAME, CITY));
      assertFails(Kind.QUERY, "", () -> transaction.update("INSERT nonsense"));
      byte[] cutShort = "A <urn:a> <urn:b> <urn:c> .\nA <urn:a>".getBytes(UTF_8);
      assertFails(
          Kind.INPUT,
          "p.rdfp:2",
          () -> transaction.patch(new ByteArrayInputStream(cutShort), "p.rdfp"));
      assertThat(transaction.commit()).isEqualTo(new Changes(1, 0));
      Model.assertHolds(cairn, Set.of(inDefault(CITY, NAME, CITY)));
    }
  }

  @Test
  void aSecondWriterIsRefusedUntilTheFirstCloses() {
    try (Cairn first = Cairn.open(folder)) {
      assertFails(Kind.LOCKED, folder + " is being written", () -> Cairn.open(folder));
      try (Transaction transaction = first.begin()) {
        assertFails(Kind.LOCKED, "already has a transaction", first::begin);
        transaction.add(CITY, NAME, CITY);
        transaction.snapshot().close();
      }
      assertFails(Kind.LOCKED, "is being written", () -> Cairn.open(folder));
    }
    Cairn.open(folder).close();
  }

  @Test
  void openingsThatCommitOnceDoNotPileUpFiles() {
    for (int i = 0; i < 25; i++) {
      try (Cairn cairn = Cairn.open(folder);
          Transaction transaction = cairn.begin()) {
        transaction.add(iri("s" + i), iri("p" + i), createLiteralString("value"));
        transaction.commit();
      }
    }
    try (PinnedCommit commit = PinnedCommit.open(folder)) {
      assertThat(commit.segments().size()).isLessThanOrEqualTo(11);
      assertThat(Folders.names(folder))
          .filteredOn(name -> !name.startsWith("log-") && !name.equals("write.lock"))
          .containsExactly(commit.listAll());
    }
  }

  @Test
  void aReadOnlyFolderIsReadCheckedAndCopied(@TempDir Path other) throws IOException {
    Path index = Folders.copy(Sample.write(other.resolve("sample")), folder);
    assumeTrue(index.toFile().setWritable(false, false), "the file system has no permissions");
    FileTime changed = Files.getLastModifiedTime(index);
    try (Cairn cairn = Cairn.openReadOnly(index)) {
      Model.assertHolds(cairn, Sample.statements());
      assertThat(cairn.check().problems()).isEmpty();
      assertThat(cairn.backup(other.resolve("copy"))).isEqualTo(cairn.statistics());
      assertThatThrownBy(cairn::begin).hasMessageContaining("for reading only");
      if (!Files.isWritable(index)) { // The superuser may write anywhere.
        assertFails(Kind.STORAGE, "it is read-only", () -> Cairn.open(index));
      }
      assertThat(Files.getLastModifiedTime(index)).isEqualTo(changed);
    } finally {
      index.toFile().setWritable(true);
    }
  }

  @Test
  void aReaderFollowsAnIndexThatIsMadeAnewInItsFolder() throws IOException {
    Concept related = Concept.subjectOf(NAME, Concept.anything());
    try (Cairn first = Cairn.open(folder)) {
      first.update("INSERT DATA { <urn:a> <http://example.org/p> <urn:b> }");
    }
    try (Cairn reader = Cairn.openReadOnly(folder)) {
      assertThat(reader.find(related)).containsExactly(NodeFactory.createURI("urn:a"));
      MoreFiles.deleteDirectoryContents(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      try (Cairn second = Cairn.open(folder)) {
        second.update("INSERT DATA { <urn:z> <http://example.org/p> <urn:b> }");
      }
      assertThat(reader.find(related)).containsExactly(NodeFactory.createURI("urn:z"));
    }
  }
}
