package io.cairn;

import static io.cairn.SearchBox.x;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the graph and the user's settings do to a ranking. */
class RankingTest {
  private static final String DATA =
      """
    :a :summary "copper kettle" ; :footnote "tin" .
    :b :summary "tin" ; :footnote "copper kettle" .
    :c :nick "Satchmo" .
    :d rdfs:label "The Satchmo Story" .
    """;

  @TempDir Path folder;

  @Test
  void aWeightReordersAndLosesNoHit() {
    try (var box = new SearchBox(folder, DATA)) {
      assertThat(box.hits("copper")).containsExactly("a", "b");
      box.change(
          transaction -> transaction.setRanking(Ranking.standard().withWeight(x("footnote"), 3)));
      assertThat(box.hits("copper")).containsExactly("b", "a");
      box.change(
          transaction -> transaction.setRanking(Ranking.standard().withWeight(x("footnote"), 0)));
      assertThat(box.hits("copper")).containsExactly("a", "b");
      assertThat(box.search("copper").hits().get(1).score()).isZero();
    }
  }

  @Test
  void hitsThatScoreNothingGiveNoFeedback() {
    String data =
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    ":h%d :hidden 'red green blue' ; :text 'some words' . :c%d :text 'red paint' ."
                        .formatted(i, i))
            .collect(Collectors.joining());
    try (var box = new SearchBox(folder, data)) {
      box.change(
          transaction -> transaction.setRanking(Ranking.standard().withWeight(x("hidden"), 0)));
      assertThat(box.all("red green blue")).hasSize(10).endsWith("c0", "c1");
    }
  }

  @Test
  void aPropertyBecomesANameAndStaysOne() {
    Ranking ranking =
        Ranking.standard().withName(x("nick"), true).withName(RDFS.Nodes.label, false);
    try (var box = new SearchBox(folder, DATA)) {
      assertThat(box.hits("satchmo")).containsExactly("d", "c");
      box.change(transaction -> transaction.setRanking(ranking));
    }
    try (var box = new SearchBox(folder, ":e :nick 'Pops' .");
        Snapshot snapshot = box.cairn.snapshot()) {
      assertThat(snapshot.ranking()).isEqualTo(ranking);
      assertThat(box.search("satchmo").hits())
          .extracting(Hit::label)
          .containsExactly("Satchmo", "d");
      assertThat(snapshot.label(x("e"))).isEqualTo("Pops");
      assertThat(box.cairn.check().problems()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 101, Double.NaN})
  void aWeightOutOfRangeIsRefused(double weight) {
    assertThatThrownBy(() -> Ranking.standard().withWeight(x("p"), weight))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("between 0 and 100");
  }

  @Test
  void aHubIsFoundUnderItsNewName() {
    try (var box =
        new SearchBox(
            folder,
            ":f1 rdfs:label 'Winds' ; :by :d1 . :f2 rdfs:label 'Winds' ; :by :d2 . :d2 rdfs:label 'Papermoth' .")) {
      assertThat(box.first("winds papermoth")).isEqualTo("f2");
      box.change(
          transaction ->
              transaction.update(
                  "DELETE DATA { :d2 rdfs:label 'Papermoth' } ; INSERT DATA { :d1 rdfs:label 'Papermoth' }"));
      assertThat(box.first("winds papermoth")).isEqualTo("f1");
    }
  }

  @Test
  void aClassWordPrefersInferredMembers() {
    try (var box =
        new SearchBox(folder, ":n1 rdfs:label 'Amber' . :n2 a :Brook ; rdfs:label 'Amber' .")) {
      assertThat(box.first("amber waterways")).isEqualTo("n1");
      box.change(
          transaction ->
              transaction.setOntology(
                  ontology(
                      Map.of(
                          x("Brook"),
                          Set.of(x("Brook"), x("Waterway")),
                          x("Waterway"),
                          Set.of(x("Waterway"))),
                      Map.of(),
                      false)));
      assertThat(box.first("amber waterways")).isEqualTo("n2");
    }
  }

  @Test
  void equivalentTermsAreOneFacet() {
    Set<Node> films = Set.of(x("CinemaFilm"), x("Film"), x("Movie"));
    Set<Role> makers = Set.of(new Role(x("by"), false), new Role(x("maker"), false));
    try (var box =
        new SearchBox(
            folder,
            """
    :n1 a :Film ; rdfs:label "Harbour Lights" ; :by :ann .
    :n2 a :Movie ; rdfs:label "Harbour Winds" ; :maker :anna . :ann owl:sameAs :anna .
    :n3 a :Tome ; rdfs:label "Harbour Charts" ; :by :bob .
    """)) {
      box.change(
          transaction ->
              transaction.setOntology(
                  ontology(
                      Maps.toMap(films, film -> films),
                      Map.of(x("by"), makers, x("maker"), makers),
                      true)));
      Search search =
          Search.of("harbour")
              .withFacets(2, Facet.concepts(), Facet.outgoing(), Facet.objectsOf(x("by")));
      Results results = box.search(search);
      assertThat(results.facet(Facet.concepts())).hasToString("[urn:x:Film 2, urn:x:Tome 1]");
      assertThat(results.facet(Facet.outgoing()))
          .extracting(Facet.Count::term)
          .containsExactly(RDFS.Nodes.label, x("by"));
      assertThat(results.facet(Facet.objectsOf(x("by")))).hasToString("[urn:x:ann 2, urn:x:bob 1]");
      try (Snapshot snapshot = box.cairn.snapshot()) {
        assertThat(snapshot.suggest("mov", Concept.anything(), 5))
            .extracting(Suggestion::term)
            .containsExactly(x("Movie"));
        assertThat(snapshot.suggest("film", Concept.anything(), 5))
            .extracting(Suggestion::term)
            .containsExactly(x("Film"));
      }
      try (Snapshot asserted = box.cairn.snapshot().withInference(Inference.NONE)) {
        assertThat(asserted.search(search).facet(Facet.concepts()))
            .hasToString("[urn:x:Film 1, urn:x:Movie 1]");
      }
    }
  }

  private static Ontology ontology(
      Map<Node, Set<Node>> concepts, Map<Node, Set<Role>> relations, boolean merges) {
    List<Triple> labels =
        List.of(
            Triple.create(x("Film"), RDFS.Nodes.label, NodeFactory.createLiteralString("film")));
    return Ontology.fromBytes(
        RuleCodec.encode(
            new RuleSet(
                concepts, relations, List.of(), List.of(), List.of(), Set.of(), merges, labels,
                Map.of())));
  }
}
