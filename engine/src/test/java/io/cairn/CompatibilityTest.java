package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.cairn.internal.index.format.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens the index of each format that is checked in. To write that of the current format anew:
 *
 * <pre>mvn test -pl engine -Dtest=CompatibilityTest -Dcairn.regenerate</pre>
 */
class CompatibilityTest {
  private static final Path INDEXES = Path.of("src", "test", "indexes");

  @BeforeAll
  static void regenerateIfAsked(@TempDir Path fresh) throws IOException {
    if (System.getProperty("cairn.regenerate") != null) {
      Path kept = Files.createDirectories(INDEXES.resolve("format-" + Manifest.FORMAT));
      MoreFiles.deleteDirectoryContents(kept, RecursiveDeleteOption.ALLOW_INSECURE);
      Folders.copy(Sample.write(fresh), kept);
    }
  }

  static IntStream formats() {
    return IntStream.rangeClosed(1, Manifest.FORMAT);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void readsAndUpdatesAnIndexOfFormat(int format, @TempDir Path folder) throws IOException {
    Folders.copy(INDEXES.resolve("format-" + format), folder);
    try (Model model = new Model(folder, Sample.BLOCK_SIZE);
        Snapshot snapshot = model.cairn.snapshot()) {
      assertThat(model.cairn.check().problems()).isEmpty();
      Model.assertHolds(model.cairn, Sample.statements());
      assertThat(snapshot.metadata()).isEqualTo(Map.of("cursor", "42"));
      assertThat(snapshot.ontology().orElseThrow().conceptCount()).isEqualTo(2);
      assertThat(snapshot.withUnion(true).count(Concept.type(iri("Place")))).isEqualTo(10);
      assertThat(snapshot.find(Concept.matching("mills 7"))).containsExactly(iri("town7"));
      model.expected.addAll(Sample.statements());
      model.commit(
          Sample.statements().stream().limit(100).toList(),
          List.of(Sample.inDefault(iri("Lyon"), iri("in"), iri("France"))));
    }
  }
}
