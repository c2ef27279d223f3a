package io.cairn.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Facet;
import io.cairn.Ontology;
import io.cairn.Search;
import io.cairn.Source;
import io.cairn.Transaction;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.spark.internal.flow.SparkSettings;
import io.cairn.spark.internal.storage.ClusterManifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens the sharded index of each format that is checked in. To write that of the current format:
 *
 * <pre>
 * mvn test -pl spark -am -Dtest='**&#47;spark/CompatibilityTest' \
 *     -Dsurefire.failIfNoSpecifiedTests=false -Dcairn.regenerate
 * </pre>
 */
class CompatibilityTest {
  private static final Path INDEXES = Path.of("src", "test", "indexes").toAbsolutePath();

  private static SparkSession spark;
  private static Ontology ontology;
  @TempDir static Path inputs;

  @BeforeAll
  static void start() throws IOException {
    spark =
        TestSessions.start(
            "local[2]",
            "spark.hadoop.fs.remote.impl",
            RemoteFiles.class.getName(),
            SparkSettings.RETENTION,
            "0s");
    ontology = new OntologyCompiler().compile(file("axioms", ":near rdfs:range :Place ."));
    if (System.getProperty("cairn.regenerate") != null) {
      Path kept = INDEXES.resolve("format-" + ClusterManifest.FORMAT);
      FileUtils.deleteDirectory(kept.toFile());
      // The second commit to a Hadoop file system inherits files from the first.
      try (Twins twins = new Twins(Cluster.open(spark, "remote://" + kept, 3), inputs)) {
        twins.commit(List.of(), List.of(towns(0, 200)), null);
        twins.commit(List.of(), List.of(towns(0, 1)), ontology);
      }
    }
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Path file(String name, String text) throws IOException {
    return Files.writeString(inputs.resolve(name + ".ttl"), RandomCase.PREFIXES + text);
  }

  private static Path towns(int from, int to) throws IOException {
    return file(
        from + "-" + to,
        IntStream.range(from, to)
            .mapToObj(i -> ":town_%d :near :town_%d ; :has '%d mills' .\n".formatted(i, i + 1, i))
            .collect(Collectors.joining()));
  }

  static IntStream formats() {
    return IntStream.rangeClosed(1, ClusterManifest.FORMAT);
  }

  @ParameterizedTest
  @MethodSource("formats")
  void readsAndUpdatesAnIndexOfFormat(int format, @TempDir Path folder) throws IOException {
    Path copy = folder.resolve("sharded");
    FileUtils.copyDirectory(INDEXES.resolve("format-" + format).toFile(), copy.toFile());
    try (Twins twins = new Twins(Cluster.open(spark, copy.toString()), folder)) {
      try (Transaction transaction = twins.single.begin()) {
        transaction.add(Source.of(towns(0, 200)));
        transaction.setOntology(ontology);
        transaction.commit();
      }
      assertThat(twins.assertSameRows("SELECT * { ?a :near ?b . ?b a :Place ; :has ?mills }"))
          .isEqualTo(199);
      assertThat(twins.assertSameResults(Search.of("town OR 7"), Facet.concepts())).isEqualTo(201);
      // A removal finds its statement only in the shard that the format placed it in.
      twins.commit(List.of(towns(0, 20)), List.of(towns(195, 205)), null);
      assertThat(twins.assertSameRows("SELECT * { ?town :has ?mills }")).isEqualTo(185);
    }
  }
}
