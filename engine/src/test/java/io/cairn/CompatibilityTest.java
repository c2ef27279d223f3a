package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Opens an index of each format that has been released, as that release wrote it. */
class CompatibilityTest {
  private static final Path INDEXES = Path.of("src", "test", "indexes");

  @ParameterizedTest
  @ValueSource(ints = 1)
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
