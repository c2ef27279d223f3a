package io.cairn;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import io.cairn.internal.index.store.PinnedCommit;
import io.cairn.internal.rdf.input.NQuadsWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;

/** The full index that release 1 wrote, and all that must be found in it in either format. */
final class Format1 {
  static final Path FIXTURE = Path.of("src", "test", "indexes", "format-1-full");
  static final int STATEMENTS = 705;

  private static final Path INDEX = FIXTURE.resolve("index");
  private static final String RELEASE = "sync/releases/release-08b4763e80a9a6b3d6049de6830d532d.gz";

  private Format1() {}

  static Node iri(String name) {
    return NodeFactory.createURI("http://e/" + name);
  }

  static Path copyTo(Path folder) throws IOException {
    for (Path file : files(INDEX).keySet()) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.copy(INDEX.resolve(file), folder.resolve(file));
    }
    return folder;
  }

  /** Returns the hash of each file at any depth, by its path within the folder. */
  static Map<Path, HashCode> files(Path folder) throws IOException {
    Map<Path, HashCode> hashes = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        hashes.put(folder.relativize(file), Hashing.sha256().hashBytes(Files.readAllBytes(file)));
      }
    }
    return hashes;
  }

  /** Asserts that a folder has what release 1 wrote, byte for byte, and nothing else. */
  static void assertUntouched(Path folder) throws IOException {
    assertThat(files(folder)).isEqualTo(files(INDEX));
  }

  /** Asserts that a folder has the current format, all the content, and no file left over. */
  static void assertUpgraded(Path folder) throws IOException {
    try (PinnedCommit commit = PinnedCommit.open(folder)) {
      assertThat(commit.isOutdated()).isFalse();
      assertThat(Folders.committed(folder)).containsExactly(commit.listAll());
    }
    try (Cairn cairn = Cairn.openReadOnly(folder)) {
      assertWhole(cairn);
    }
  }

  static void assertWhole(Cairn cairn) throws IOException {
    assertThat(cairn.check().problems()).isEmpty();
    assertThat(cairn.statistics().blockSize()).isEqualTo(4);
    for (String attached : List.of("notes/origin.txt", RELEASE)) {
      assertThat(cairn.folder().resolve(attached)).hasSameBinaryContentAs(INDEX.resolve(attached));
    }
    try (Snapshot snapshot = cairn.snapshot()) {
      assertWhole(snapshot);
    }
  }

  static void assertWhole(Snapshot snapshot) throws IOException {
    assertThat(dump(snapshot))
        .isEqualTo(Files.readAllLines(FIXTURE.resolve("dump.nq")).stream().sorted().toList());
    assertThat(snapshot.prefixes())
        .containsEntry("", "http://e/")
        .containsEntry("geo", "http://e/geo#");
    assertThat(snapshot.metadata())
        .isEqualTo(
            Map.of(
                "owner", "the town hall",
                "file:origin", "notes/origin.txt",
                "file:sync:releases", RELEASE,
                "sync:releases", "2024.01.01\nc94fc4c2dcd17144c7abc92b06f6e566",
                "sync:live", "2024-01-01-00-000000\nCHARACTERS ADDED"));
    assertThat(snapshot.count(Concept.type(iri("Place")))).isEqualTo(79);
    try (var transitive = snapshot.query("ASK { :town3 :in :Europe }")) {
      assertThat(transitive.ask()).isTrue();
    }
    assertThat(snapshot.find(Concept.matching("mills 7"))).containsExactly(iri("town7"));
  }

  private static List<String> dump(Snapshot snapshot) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var writer = new NQuadsWriter(bytes);
    for (Quad quad : snapshot.statements().toList()) {
      writer.write(quad);
    }
    writer.flush();
    return bytes.toString(UTF_8).lines().sorted().toList();
  }
}
