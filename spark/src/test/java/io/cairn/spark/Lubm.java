package io.cairn.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Concept;
import io.cairn.Facet;
import io.cairn.Search;
import io.cairn.Text;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.testing.PublicData;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.jena.graph.NodeFactory;

/** The official LUBM(1), an update to it, and the questions that a cluster must answer on it. */
final class Lubm {
  static final String UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#";

  private static final List<String> HYBRID =
      List.of(
          "SELECT ?student ?advisor { ?advisor cairn:matches 'Research12' . ?student ub:advisor ?advisor }",
          "SELECT ?x { ?x cairn:matches 'xxx' . ?x ub:worksFor <http://www.Department0.University0.edu> }",
          "SELECT DISTINCT ?advisor { ?course cairn:matches 'Course7' . ?student ub:takesCourse ?course ; ub:advisor ?advisor }",
          "SELECT ?type (COUNT(*) AS ?n) { ?x cairn:matches 'Research3' . ?x a ?type } GROUP BY ?type",
          "SELECT ?x ?score { (?x ?score) cairn:search 'Research12 OR Lecturer1' } ORDER BY DESC(?score) LIMIT 10");

  private Lubm() {}

  static void load(Twins twins) {
    twins.commit(
        List.of(),
        List.of(PublicData.file("lubm/lubm-1.nt.gz")),
        new OntologyCompiler().compile(PublicData.file("lubm/univ-bench.ttl")));
  }

  /** Removes one statement in forty, and adds the start of another university. */
  static void update(Twins twins, Path folder) throws IOException {
    List<String> old = lines("lubm-1.nt.gz");
    Path going =
        Files.write(
            folder.resolve("going.nt"),
            IntStream.range(0, old.size() / 40).mapToObj(i -> old.get(40 * i + 7)).toList());
    Path coming =
        Files.write(folder.resolve("coming.nt"), lines("university-50.nt.gz").subList(0, 3000));
    twins.commit(List.of(going), List.of(coming), null);
  }

  private static List<String> lines(String file) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(PublicData.file("lubm/" + file)))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  static String query(int number) throws IOException {
    return Files.readString(PublicData.file("lubm/queries/q" + number + ".rq"));
  }

  static int officialCount(int number) throws IOException {
    return Files.readAllLines(PublicData.file("lubm/answers/q" + number + ".csv")).size() - 1;
  }

  /** Compares all answers, and returns the numbers of rows of the 14 queries. */
  static List<Integer> assertSameAnswers(Twins twins) throws IOException {
    List<Integer> counts = new ArrayList<>();
    for (int number = 1; number <= 14; number++) {
      counts.add(twins.assertSameRows(query(number)));
    }
    for (String query : HYBRID) {
      assertThat(twins.assertSameRows("PREFIX ub: <" + UB + "> " + query)).isPositive();
    }
    Concept advised =
        Concept.subjectOf(
            NodeFactory.createURI(UB + "advisor"),
            Concept.matching(Text.parse("Research12 OR FullProfessor1")));
    assertThat(
            twins.assertSameResults(
                Search.of(advised),
                Facet.concepts(),
                Facet.incoming(),
                Facet.objectsOf(NodeFactory.createURI(UB + "memberOf"))))
        .isGreaterThan(10);
    return counts;
  }
}
