package io.cairn.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Concept;
import io.cairn.Facet;
import io.cairn.Search;
import io.cairn.Text;
import io.cairn.testing.PublicData;
import io.cairn.testing.Thorough;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** On real data, shards give a single index's answers, before and after an update. */
class SameAnswersTest {
  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    PublicData.file("lubm"); // Spares starting Spark for tests that would be skipped.
    spark = TestSessions.start("local[2]");
  }

  @AfterAll
  static void stop() {
    if (spark != null) {
      spark.stop();
    }
  }

  @ParameterizedTest
  @MethodSource("shards")
  void onLubm(int shards) throws IOException {
    try (Twins twins = new Twins(spark, folder, shards)) {
      Lubm.load(twins);
      List<Integer> before = Lubm.assertSameAnswers(twins);
      for (int number = 1; number <= 14; number++) {
        assertThat(before.get(number - 1)).isEqualTo(Lubm.officialCount(number));
      }
      Lubm.update(twins, folder);
      assertThat(Lubm.assertSameAnswers(twins)).isNotEqualTo(before);
    }
  }

  /** Most actors and directors are only objects, so their homes do not know them. */
  @ParameterizedTest
  @MethodSource("shards")
  void onFilms(int shards) throws IOException {
    Thorough.assume();
    Node starring = NodeFactory.createURI("http://dbpedia.org/ontology/starring");
    Path added =
        Files.writeString(
            folder.resolve("added.ttl"),
            """
    PREFIX dbr: <http://dbpedia.org/resource/>
    dbr:Tom_Hanks <urn:bio> "An American actor in a submarine"@en .
    dbr:Deep <http://dbpedia.org/ontology/starring> dbr:Tom_Hanks, dbr:Tom_Newcomer .
    """);
    try (Twins twins = new Twins(spark, folder, shards)) {
      for (Path more : List.of(PublicData.file("dbpedia/films"), added)) {
        twins.commit(List.of(), List.of(more), null);
        for (String query :
            List.of(
                "SELECT * { ?film cairn:matches 'submarine' ; dbo:director ?director }",
                "SELECT DISTINCT ?other { ?film cairn:matches 'vampire' ; dbo:starring ?actor . ?other dbo:starring ?actor }",
                "SELECT ?by (COUNT(*) AS ?n) { ?film cairn:matches 'american' ; dbo:distributor ?by } GROUP BY ?by")) {
          assertThat(twins.assertSameRows(query)).isPositive();
        }
        assertThat(
                twins.assertSameResults(
                    Search.of("tom OR thrillers").withOffset(3).withLinkPrior(true),
                    Facet.outgoing(),
                    Facet.subjectsOf(starring)))
            .isGreaterThan(100);
        assertThat(
                twins.assertSameResults(
                    Search.of(
                        Concept.subjectOf(starring, Concept.matching(Text.parse("tom hank*"))))))
            .isPositive();
      }
    }
  }

  /** RandomClusterTest has one shard and three. */
  static IntStream shards() {
    return Thorough.isOn() ? IntStream.of(1, 4, 7) : IntStream.of(4);
  }
}
