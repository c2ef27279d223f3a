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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random ontologies, changes and requests against a single index. {@code -Dcairn.seeds=N} runs
 * more.
 */
class RandomClusterTest {
  private static final List<Integer> SHARDS = List.of(3, 1, 2, 4);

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
    try (Twins twins = new Twins(spark, folder, SHARDS.get(seed % SHARDS.size()))) {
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

  @Test
  void comparesAndSortsValuesAsASingleIndexDoes() throws IOException {
    List<String> values =
        List.of(
            "01",
            "1.5",
            "-0.0e0",
            "5.97e24",
            "'NaN'^^xsd:double",
            "'P10D'^^xsd:duration",
            "'P2M'^^xsd:duration",
            "'1975'^^xsd:gYear",
            "'1900-05-01'^^xsd:date",
            "'2024-03-01T10:00:00'^^xsd:dateTime",
            "'2024-03-01T10:00:00.12345678901234567890Z'^^xsd:dateTime");
    String xsd = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> ";
    try (Twins twins = new Twins(spark, folder, 2)) {
      twins.commit(
          List.of(),
          List.of(
              file("values", List.of(xsd, "<urn:s> <urn:v> " + String.join(", ", values) + " ."))),
          null);
      for (String query :
          List.of(
              "SELECT ?v (ROUND(?v) AS ?r) (MONTH(?v) AS ?m) (?v IN (0, 1) AS ?in) { ?s <urn:v> ?v } ORDER BY DESC(?v)",
              "SELECT ?v { ?s <urn:v> ?v FILTER (?v >= 0 || ?v > '2024-03-01T09:00:00Z'^^xsd:dateTime) } ORDER BY ?v LIMIT 5",
              "SELECT (MIN(?v) AS ?min) (MAX(?v) AS ?max) { ?s <urn:v> ?v }")) {
        assertThat(twins.assertSameRows(xsd + query)).isPositive();
      }
    }
  }

  private Path file(String name, List<String> statements) throws IOException {
    return Files.writeString(
        folder.resolve(name + ".trig"), RandomCase.PREFIXES + String.join("\n", statements));
  }
}
