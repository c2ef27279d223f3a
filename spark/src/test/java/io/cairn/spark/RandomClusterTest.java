package io.cairn.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Inference;
import io.cairn.Ontology;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.spark.internal.flow.SparkSettings;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random ontologies, changes and requests against a single index. {@code -Dcairn.seeds=N} runs
 * more.
 */
class RandomClusterTest {
  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    spark = TestSessions.start("local[2]");
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  static IntStream seeds() {
    return IntStream.range(0, Thorough.seeds(2, 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithASingleIndex(int seed) throws IOException {
    Random random = new Random(seed * 7919L);
    RandomCase make = new RandomCase(random);
    // With none allowed, every join that is not routed is a shuffle of both sides.
    spark.sparkContext().conf().set(SparkSettings.BROADCAST_ROWS, seed % 2 == 0 ? "1000" : "-1");
    Ontology ontology =
        new OntologyCompiler()
            .compile(Files.writeString(folder.resolve("axioms.ttl"), make.axioms()));
    List<String> statements = Stream.generate(make::statement).limit(70).toList();
    int answered = 0;
    try (Twins twins = new Twins(spark, folder, 2 + seed % 3)) {
      twins.commit(List.of(), List.of(file("first", statements)), ontology);
      for (int round = 0; round < 2; round++) {
        twins.inference =
            round == 0
                ? Inference.FULL
                : List.of(Inference.NONE, Inference.HIERARCHY, Inference.FULL).get(seed % 3);
        twins.union = random.nextBoolean();
        for (int i = 0; i < 5; i++) {
          answered += twins.assertSameRows(make.query()) > 0 ? 1 : 0;
          answered += twins.assertSameResults(make.search(), make.facet()) > 0 ? 1 : 0;
        }
        if (round == 0) {
          twins.commit(
              List.of(file("going", statements.subList(0, 4))),
              List.of(file("coming", Stream.generate(make::statement).limit(4).toList())),
              null);
        }
      }
    }
    assertThat(answered).isGreaterThan(4);
  }

  private Path file(String name, List<String> statements) throws IOException {
    return Files.writeString(
        folder.resolve(name + ".trig"), RandomCase.PREFIXES + String.join("\n", statements));
  }
}
