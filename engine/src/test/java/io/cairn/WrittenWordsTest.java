package io.cairn;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Words are found as people write them. */
class WrittenWordsTest {
  private static SearchBox box;

  @BeforeAll
  static void load(@TempDir Path folder) {
    box =
        new SearchBox(
            folder,
            """
    @prefix shop: <http://example.org/shop/> .
    :es1 rdfs:label "organización"@es . :es2 rdfs:label "organizaciones"@es .
    :pt1 rdfs:label "informação"@pt . :pt2 rdfs:label "informações"@pt .
    :fr1 rdfs:label "réalisé"@fr . :fr2 rdfs:label "réalisées"@fr .
    :straight1 rdfs:label "Alzheimer's disease"@en . :curly1 rdfs:label "Alzheimer’s disease"@en .
    :straight2 rdfs:label "Alzheimer's disease" . :curly2 rdfs:label "Alzheimer’s disease" .
    :other rdfs:label "Heart disease"@en .
    :tagged rdfs:label "cat"@en . :plain rdfs:label "cat" . :basket rdfs:label "basket for cats" .
    :city rdfs:label "Köln"@de . :ferry rdfs:label "Rheinfähre"@de ; rdfs:comment "Sie legt in Koeln ab."@de .
    :port rdfs:label "Århus Straße" .
    :n1 rdfs:label "C"@en ; rdfs:comment "A programming language."@en .
    :n2 rdfs:label "C#"@en ; rdfs:comment "A programming language."@en .
    :n3 rdfs:label "C++"@en ; rdfs:comment "A programming language."@en .
    :hero rdfs:label "Spider-Man" . :bat rdfs:label "Batman Returns" . :wars rdfs:label "Star Wars: A New Hope" .
    :irish rdfs:label "Flann O'Brien" . :land rdfs:label "Made in the U.S.A." .
    <http://example.org/archive/item42> rdfs:label "Oil lamp"@en .
    shop:item41 rdfs:label "Tea strainer"@en ; rdfs:comment "Goes well with item42 from the same shop."@en .
    shop:item42 rdfs:label "Copper kettle"@en .
    shop:Café rdfs:label "Coffee pot" .
    <http://example.org/Cr%C3%AApe> rdfs:label "Pancake" .
    :isle rdfs:label "Hawaiʻi" ; rdfs:comment "The kingʼs 1,000 shares of AT&T" .
    :report rdfs:label "Harvest" ; :about :c2 . :memo rdfs:label "Harvest" .
    :c1 skosxl:prefLabel :l1 . :l1 skosxl:literalForm "barley"@en .
    :c2 skosxl:prefLabel :l2 ; skosxl:hiddenLabel :l3 .
    :l2 skosxl:literalForm "buckwheat"@en . :l3 skosxl:literalForm "bukweet"@en .
    """);
  }

  @AfterAll
  static void close() {
    box.close();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      textBlock =
          """
    organización, es1 es2
    organizaciones, es1 es2
    organizacion, es1 es2
    informação, pt1 pt2
    informações, pt1 pt2
    informacoes, pt1 pt2
    réalisé, fr1 fr2
    réalisées, fr1 fr2
    realise, fr1 fr2
    alzheimer, curly1 curly2 straight1 straight2
    alzheimers, curly1 curly2 straight1 straight2
    alzheimer's disease, curly1 curly2 straight1 straight2
    alzheimer’s disease, curly1 curly2 straight1 straight2
    "alzheimers disease", curly1 curly2 straight1 straight2
    cats, basket plain tagged
    Koln, city
    Koeln, city ferry
    Köln, city ferry
    aarhus strasse, port
    spiderman, hero
    spider man, hero
    obrien, irish
    o’brien, irish
    usa, land
    hawaii, isle
    king's 1000 att, isle
    buckwheat, c2 l2
    """)
  void areHits(String typed, String expected) {
    assertThat(box.hits(typed)).containsExactlyInAnyOrder(expected.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
    C, n1
    C++, n3
    C#, n2
    c++ language, n3
    language c#, n2
    Bat-Man, bat
    bat man returns, bat
    starwars hope, wars
    http://example.org/shop/item42, http://example.org/shop/item42
    <https://example.org/archive/item42>, http://example.org/archive/item42
    http://example.org/shop/Caf%C3%A9, http://example.org/shop/Café
    shop:item42, http://example.org/shop/item42
    buckwheat, c2
    bukweet, c2
    buckweat, c2
    harvest buckwheat, report
    http://example.org/Crêpe, http://example.org/Cr%C3%AApe
    """)
  void comeFirst(String typed, String expected) {
    assertThat(box.first(typed)).isEqualTo(expected);
  }

  @Test
  void aConceptIsShownUnderItsLabelNode() {
    assertThat(box.search("bukweet").hits().get(0).label()).isEqualTo("buckwheat");
  }

  @Test
  void aLabelNodeFollowsAllOtherHitsAndIsNeverMerelyClose() {
    assertThat(box.hits("buckwheat OR kettle OR shares")).hasSize(4).endsWith("l2");
    assertThat(box.all("buckweat")).containsExactly("c2", "report");
    Concept forms = Concept.matching("buckweat").and(Concept.iriPrefix("urn:x:l"));
    assertThat(SearchBox.names(box.search(Search.of(forms)).close())).startsWith("l2");
  }

  @Test
  void aWordThatIsWrittenInPartsIsMarkedWhole() {
    assertThat(box.search("spiderman").hits().get(0).highlights())
        .containsExactly(new Hit.Span(0, 10));
  }

  @Test
  void aLabelNodeCountsInItsLanguage() {
    assertThat(
            SearchBox.names(
                box.search(Search.of(Concept.matching(Text.parse("barley").inLanguage("en"))))
                    .hits()))
        .startsWith("c1");
  }
}
