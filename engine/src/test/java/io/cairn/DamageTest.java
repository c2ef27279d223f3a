package io.cairn;

import static io.cairn.TransactionTest.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.collect.Iterables;
import com.google.common.hash.HashCode;
import io.cairn.CairnException.Kind;
import io.cairn.internal.index.format.Fields;
import io.cairn.internal.index.segment.ValuesFormat;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.apache.jena.graph.Node;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wrong bytes in the files: whoever meets them is told the file's name. */
class DamageTest {
  private static final String BUDGET = "cairn.verifyBytes";

  @TempDir static Path root;

  /** Has every kind of file: a merged segment in its parts, its deletions, and a compound one. */
  private static Path sound;

  private final Random random = new Random(1);
  private Path folder;

  @BeforeAll
  static void writeSample() throws IOException {
    sound = Sample.write(root.resolve("sound"));
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(ValuesFormat.codec())
            .setIndexSort(new Sort(new SortField(Fields.KEY, SortField.Type.LONG)));
    config.getMergePolicy().setNoCFSRatio(0);
    try (Directory directory = FSDirectory.open(sound);
        IndexWriter writer = new IndexWriter(directory, config)) {
      writer.forceMerge(1);
    }
    try (Cairn cairn = Cairn.open(sound)) {
      cairn.update("INSERT DATA { <http://example.org/town1> <urn:motto> 'onward' }");
    }
    assertThat(Folders.committed(sound))
        .map(name -> name.replaceAll(".*\\.", ""))
        .contains(
            "cfs", "cfe", "si", "liv", "dvd", "val", "tim", "doc", "pos", "kdd", "nvd", "fnm");
  }

  @BeforeEach
  void copySample() throws IOException {
    folder = Folders.copy(sound, Files.createTempDirectory(root, "damaged"));
  }

  @AfterEach
  void restoreBudget() {
    System.clearProperty(BUDGET);
  }

  private void assertReported(String name) {
    assertThat(Cairn.check(folder).problems()).singleElement().asString().contains(name);
    assertFails(Kind.CORRUPT, name, () -> Cairn.openReadOnly(folder));
    assertFails(Kind.CORRUPT, name, () -> Cairn.open(folder));
  }

  @Test
  void aWrongBitInAnyFileIsReportedByCheckingAndByOpening() throws IOException {
    for (String name : Folders.committed(folder)) {
      Path file = folder.resolve(name);
      long size = Files.size(file);
      // Lucene's magic number, the version in its header, anywhere, and the checksum.
      long version = 8L + Files.readAllBytes(file)[4];
      for (long at : new long[] {0, version, random.nextLong(size), size - 1}) {
        Folders.flip(file, at, 0x10);
        assertReported(name);
        Folders.flip(file, at, 0x10);
      }
    }
    assertThat(Cairn.check(folder).isSound()).isTrue();
  }

  @Test
  void soIsAFileThatIsCutShortOrMissing() throws IOException {
    for (String name : Folders.committed(folder)) {
      Path file = folder.resolve(name);
      byte[] whole = Files.readAllBytes(file);
      for (int length : new int[] {whole.length / 2, 0}) {
        Files.write(file, Arrays.copyOf(whole, length));
        assertReported(name);
      }
      Files.delete(file);
      assertReported(name.startsWith("segments") ? "segments_N" : name);
      Files.write(file, whole);
    }
  }

  /** As in an index so large that opening does not verify it all. */
  @Test
  void aQueryOrAnUpdateThatStumblesOverDamageNamesTheFile() throws IOException {
    System.setProperty(BUDGET, "0");
    int stumbled = 0;
    for (String name : Folders.committed(sound)) {
      int flips = name.matches(".*(dvd|val|tim|doc|pos)") ? 8 : 1;
      for (int i = 0; i < flips * Thorough.seeds(1, 10); i++) {
        copySample();
        Path file = folder.resolve(name);
        Folders.flip(file, random.nextLong(Files.size(file)), 1 + random.nextInt(255));
        Throwable failure = catchThrowable(this::useEverything);
        if (failure != null) {
          stumbled++;
          assertThat(failure)
              .isInstanceOf(CairnException.class)
              .hasFieldOrPropertyWithValue("kind", Kind.CORRUPT)
              .hasMessageContaining(name);
        }
      }
    }
    assertThat(stumbled).isGreaterThan(10);
  }

  private void useEverything() {
    try (Cairn cairn = Cairn.open(folder);
        Snapshot snapshot = cairn.snapshot();
        Transaction transaction = cairn.begin()) {
      snapshot.statements().forEach(statement -> {});
      snapshot.count(Concept.matching("\"old mills\"").or(Concept.matching("zip*")));
      Oracle.rows(
          snapshot.query("SELECT * { ?s a ?c ; <http://example.org/size> ?n FILTER (?n > 3) }"));
      cairn.statistics();
      transaction.removeMatching(Node.ANY, Node.ANY, Node.ANY, Node.ANY);
      transaction.snapshot().close();
    }
  }

  @Test
  void aBackupOfADamagedFileFailsAndLeavesNothing(@TempDir Path empty) throws IOException {
    try (Cairn cairn = Cairn.openReadOnly(folder)) {
      for (String name : Folders.committed(folder)) {
        Path file = folder.resolve(name);
        Folders.flip(file, Files.size(file) / 2, 1);
        assertFails(Kind.CORRUPT, name, () -> cairn.backup(empty.resolve("absent")));
        assertFails(Kind.CORRUPT, name, () -> cairn.backup(empty));
        assertThat(empty).isEmptyDirectory();
        Folders.flip(file, Files.size(file) / 2, 1);
      }
    }
  }

  @Test
  void aNewerFormatIsRefusedByNameAndLeftAlone() throws IOException {
    try (Cairn earlier = Cairn.openReadOnly(folder)) {
      try (Vandal index = new Vandal(folder)) {
        index.setInCommit("cairn.format", "3");
      }
      Map<String, HashCode> before = Folders.content(folder);
      String message = Iterables.getLast(Folders.committed(folder)) + " is in format 3";
      assertFails(Kind.FORMAT_TOO_NEW, message, () -> Cairn.open(folder));
      assertFails(Kind.FORMAT_TOO_NEW, message, () -> Cairn.openReadOnly(folder));
      assertFails(Kind.FORMAT_TOO_NEW, message, () -> Cairn.check(folder));
      assertFails(Kind.FORMAT_TOO_NEW, message, earlier::snapshot);
      assertThat(Folders.content(folder)).isEqualTo(before);
    }
  }
}
