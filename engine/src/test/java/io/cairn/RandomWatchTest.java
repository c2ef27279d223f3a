package io.cairn;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Multiset;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.sparql.engine.binding.Binding;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random commits against standing queries of every form. Each commit must bring exactly the
 * difference between two fresh answers, and nothing if there is none.
 */
class RandomWatchTest {
  private static final String PREFIXES =
      "PREFIX : <urn:x:> PREFIX text: <http://jena.apache.org/text#> PREFIX xl: <http://www.w3.org/2008/05/skos-xl#> ";

  private static final List<String> QUERIES =
      List.of(
          "SELECT * { ?s ?p ?o }",
          "SELECT ?p { :i1 ?p ?o }",
          "SELECT ?s { ?s ?p 'red fox' }",
          "SELECT ?o { :i0 :p ?o }",
          "SELECT * { :i0 :name ?n . ?x :name ?n }",
          "SELECT ?x { ?x :p ?y . ?y :q ?z }",
          "SELECT DISTINCT ?z { ?x :p ?y . ?y :q ?z } ORDER BY ?z",
          "SELECT * { ?x :p ?y . ?y :q ?x }",
          "SELECT * { ?x :p [ :q ?z ] }",
          "SELECT * { ?x a :A OPTIONAL { ?x :p ?y OPTIONAL { ?y :size ?n } } }",
          "SELECT * { { ?a :p ?b OPTIONAL { ?b :q ?v } } ?v :size ?n }",
          "SELECT * { ?x :p ?y OPTIONAL { ?y :size ?n FILTER EXISTS { ?x a :A } } }",
          "SELECT * { ?x :p ?y MINUS { ?y a :B } }",
          "SELECT * { ?x :p ?y MINUS { ?a :q ?b } }",
          "SELECT * { ?x a :A FILTER NOT EXISTS { ?x :q ?y . ?y a :B } }",
          "SELECT * { ?x a :A BIND (EXISTS { ?x :size ?n } AS ?sized) }",
          "SELECT * { { ?x :p ?y } UNION { ?x :q ?z } }",
          "SELECT * { { ?x :p ?y } UNION { ?a :size ?n } }",
          "SELECT * { ?x :size ?n FILTER (?n > 1) BIND (?n * 2 AS ?twice) }",
          "SELECT ?x (COUNT(*) AS ?n) { ?x :p ?y . ?y :q ?z } GROUP BY ?x HAVING (COUNT(*) < 3)",
          "SELECT (SUM(?n) AS ?sum) { ?x :p ?y . ?y :size ?n } GROUP BY ?x",
          "SELECT (COUNT(*) AS ?n) { ?x :p ?y }",
          "SELECT ?x ?n { ?x :size ?n } ORDER BY DESC(?n) ?x LIMIT 2",
          "SELECT * { ?x a :A { SELECT ?x (MAX(?n) AS ?most) { ?x :size ?n } GROUP BY ?x } }",
          "SELECT * { ?y a :B { SELECT DISTINCT ?x { ?x :p ?y } } }",
          "SELECT * { ?x :p ?y } VALUES ?x { :i1 :i2 }",
          "SELECT * { ?x :p+ ?y }",
          "SELECT * { ?x :p* ?y }",
          "SELECT * { :i0 (:p|^:q)* ?y }",
          "SELECT * { ?x :name/^:name ?y }",
          "SELECT * { :i1 :p/:name ?n }",
          "SELECT * { ?x !:p :i2 }",
          "SELECT * { ?x a/:p* :B }",
          "SELECT * { GRAPH ?g { ?x :p ?y } }",
          "SELECT * { GRAPH ?g {} }",
          "SELECT * { GRAPH :g0 { ?x a :A } ?x :q ?y }",
          "SELECT * { GRAPH ?g { :i0 :p* ?y } }",
          "SELECT * FROM :g0 FROM :g1 { ?x :p ?y }",
          "SELECT * { ?x cairn:matches 'foxes' }",
          "SELECT * { ?x cairn:matches 'i3' }",
          "SELECT * { ?x cairn:matches 'chevaux' }",
          "SELECT * { ?x :p ?y . ?y cairn:matches 'red dog' }",
          "SELECT * { ?x :name ?n . ?y cairn:matches ?n }",
          "SELECT * { ?x cairn:search 'red -fox' }",
          "SELECT * { ?x cairn:search '-fox' }",
          "SELECT * { ?x cairn:search ('do*' :name) }",
          "SELECT * { (?x ?score) cairn:search 'red' }",
          "SELECT * { ?x text:query (:name 'dog') }",
          "SELECT * { ?x cairn:search ('fox' 'property:dog') }",
          "SELECT * { GRAPH ?g { { ?x :p+ ?y } UNION { ?x :q ?y } } }",
          "SELECT * FROM :g0 { :i0 :p* ?y }",
          "SELECT * { ?x cairn:search 'fox' OPTIONAL { ?x :size ?n } }");

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, Thorough.seeds(4, 60));
  }

  private static String change(Random random) {
    String subject = random.nextInt(20) == 0 ? ":name" : ":i" + random.nextInt(5);
    String statement =
        subject
            + " "
            + switch (random.nextInt(9)) {
              case 0, 1 -> "a :" + "AB".charAt(random.nextInt(2));
              case 2 ->
                  (random.nextInt(4) == 0 ? "rdfs:label " : ":name ")
                      + List.of("'red fox'", "'dog'", "'red'", "'cheval'@fr")
                          .get(random.nextInt(4));
              case 3 -> ":size " + random.nextInt(4);
              case 4 -> (random.nextBoolean() ? "xl:prefLabel" : ":q") + " :i" + random.nextInt(5);
              default -> ":" + "ppq".charAt(random.nextInt(3)) + " :i" + random.nextInt(5);
            };
    String data =
        random.nextInt(5) == 0
            ? "GRAPH :g%d { %s }".formatted(random.nextInt(2), statement)
            : statement;
    return switch (random.nextInt(12)) {
      case 0 -> "DELETE WHERE { %s ?p ?o } ; DELETE WHERE { ?s ?p %1$s }".formatted(subject);
      case 1 -> "CLEAR GRAPH :g" + random.nextInt(2);
      case 2, 3 ->
          "DELETE WHERE { %s %s ?o }"
              .formatted(
                  subject, List.of(":p", ":q", "a", ":name", ":size").get(random.nextInt(5)));
      default -> "INSERT DATA { " + data + " }";
    };
  }

  /**
   * With an odd seed the watches are those of a reader, which learns of commits from the disk
   * alone.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void eachCommitBringsTheDifferenceOfFreshAnswers(int seed) {
    Random random = new Random(seed);
    boolean union = seed % 4 == 2;
    try (Cairn cairn = Cairn.open(folder, 2);
        Cairn reader = Cairn.openReadOnly(folder)) {
      Map<String, Answers> watched = new LinkedHashMap<>();
      Map<String, NavigableMap<Long, Multiset<Binding>>> expected = new HashMap<>();
      for (int round = 0; round < 40; round++) {
        cairn.update(
            PREFIXES
                + Stream.generate(() -> change(random))
                    .limit(1 + random.nextInt(3))
                    .collect(joining(" ; ")));
        try (Snapshot snapshot = cairn.snapshot().withUnion(union)) {
          for (String query : round < 3 ? List.<String>of() : QUERIES) {
            watched.computeIfAbsent(
                query,
                unused ->
                    new Answers(
                        (seed % 2 == 0 ? cairn : reader)
                            .watch(StandingQuery.of(PREFIXES + query).withUnion(union))));
            var states = expected.computeIfAbsent(query, unused -> new TreeMap<>());
            Multiset<Binding> fresh = Answers.fresh(snapshot, PREFIXES + query);
            if (states.isEmpty() || !states.lastEntry().getValue().equals(fresh)) {
              states.put(snapshot.commit(), fresh);
            }
          }
        }
      }
      watched.forEach(
          (query, answers) ->
              expected
                  .get(query)
                  .forEach(
                      (commit, fresh) -> {
                        assertThat(answers.next().commit())
                            .as("%s: the next commit, to %s", query, fresh)
                            .isEqualTo(commit);
                        assertThat(answers.rows)
                            .as("%s at commit %d", query, commit)
                            .isEqualTo(fresh);
                      }));
    }
  }
}
