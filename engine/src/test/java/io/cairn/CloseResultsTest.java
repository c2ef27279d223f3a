package io.cairn;

import static io.cairn.SearchBox.names;
import static io.cairn.SearchBox.x;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What follows the hits of a search, and why. */
class CloseResultsTest {
  private static SearchBox box;

  @BeforeAll
  static void load(@TempDir Path folder) {
    box =
        new SearchBox(
            folder,
            """
    :mill rdfs:label "Windmill"@en ;
      rdfs:comment "How a windmill grinds grain: the sails do the work, and the stones turn."@en .
    :boat a :Vessel ; rdfs:label "Canal boat"@en ; rdfs:comment "A narrow boat that does not go to sea."@en .
    :lock rdfs:label "Canal lock"@en ;
      rdfs:comment "How does a lock lift a boat? The chamber fills with water from the canal above."@en .
    :m1 rdfs:label "Mont Blanc"@en . :m2 rdfs:label "Matterhorn"@en . :m3 rdfs:label "Kilimanjaro"@en .
    :t1 rdfs:label "The Abyss" . :t2 rdfs:label "The Terminator" . :t3 rdfs:label "Casablanca"@en .
    :d1 rdfs:label "Tinwhistle Collective"@en . :d2 rdfs:label "Papermoth Collective"@en .
    :f1 rdfs:label "Harbour Lights"@en ; :director :d1 . :f2 rdfs:label "Harbour Winds"@en ; :director :d2 .
    :f3 rdfs:label "Desert Lights"@en ; :director :d2 . :f4 rdfs:label "Desert Winds"@en ; :director :d1 .
    :k1 a owl:Class ; rdfs:label "village"@en . :k2 a owl:Class ; rdfs:label "river"@en .
    :k3 a owl:Class ; rdfs:label "hotel"@en .
    :n1 a :k1 ; rdfs:label "Amber"@en . :n3 a :k2 ; rdfs:label "Slate"@en . :n4 a :k2 ; rdfs:label "Amber"@en .
    :n2 a :k3 ; rdfs:label "Amber Lodge"@en ; rdfs:comment "It has twelve rooms and a garden."@en .
    :n5 rdfs:label "Dessert Wine" .
            :g1 rdfs:label "The Goldfinch" . :g2 rdfs:label "Gold" ; rdfs:comment "Gold, gold and more gold." .
            :s1 rdfs:label "Ironclad" . :s2 rdfs:label "Ironclad II" . :s3 rdfs:label "Ironclad III" .
            :p1 rdfs:label "Ana de Lorme" . :p2 rdfs:label "Lorme Valley" . :p3 rdfs:label "Ada Pike" .
             :x2 rdfs:label "Casa Verde" ; rdfs:comment "Ada Q. drew it; see plate pi." .
    """);
  }

  @AfterAll
  static void close() {
    box.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    How exactly does a canal lock lift a boat? | lock | lacks "exactly" |
    Kilimenjaro | m3 | has "kilimanjaro" for "kilimenjaro" | Kilimanjaro
    Matterhron | m2 | has "matterhorn" for "matterhron" | Matterhorn
    kilamenjaro | m3 | has "kilimanjaro" for "kilamenjaro" | kilimanjaro
    Narow boat -lock | boat | has "narrow" for "narow" | Narrow boat -lock
    casabl | t3 | has a word that starts with "casabl" | Casablanca
          the goldf | g1 | has a word that starts with "goldf" | The Goldfinch
          mont b | m1 | has a name that starts so | Mont Blanc
          ironclad 2 | s2 | has "ii" for "2" |
          ironclad three | s3 | has "iii" for "three" |
          ana delorme | p1 | has "de" as a word of its own; has "lorme" as a word of its own | ana de lorme
          slatewinds | n3 | has "slate" as a word of its own | slate winds
          pike s | p3 | lacks "s" |
    mont bl | m1 | has a word that starts with "bl" | Mont Blanc
    dessert winds | f4 | has a name that is one letter away | Desert Winds
    harbour papermoth | f2 | has "papermoth" through a link |
    desert tinwhistle collective | f4 | has "tinwhistle" through a link; has "collective" through a link |
    harbour papermotth | f2 | has "papermotth" through a link | harbour papermoth
    river amber | n4 | has "river" as its class |
    amber village | n1 | has "village" as its class |
    wind mill | mill | has "windmill" as one word |
    the matterhorn | m2 | has the main words, but not all of the query as it stands |
    """)
  void theFirstSaysWhyItIsThere(String typed, String first, String reason, String meant) {
    Results results = box.search(typed);
    assertThat(results.total()).isZero();
    assertThat(results.hits()).isEmpty();
    assertThat(names(results.close())).startsWith(first);
    assertThat(results.close().get(0).reason()).isEqualTo(reason);
    assertThat(results.didYouMean()).isEqualTo(Optional.ofNullable(meant));
  }

  @Test
  void hitsComeBeforeWhatIsClose() {
    assertThat(box.first("How does a canal lock lift a boat?")).isEqualTo("lock");
    assertThat(box.first("termin")).isEqualTo("t2");
    Results results = box.search("papermoth collective");
    assertThat(names(results.hits())).containsExactly("d2");
    assertThat(results.hits().get(0).reason()).isEmpty();
    assertThat(names(results.close()).subList(0, 2)).containsExactlyInAnyOrder("f2", "f3");
  }

  @Test
  void hitsThatOnlyMentionTheWordsLeaveRoomForACorrection() {
    Results results = box.search("ada pi");
    assertThat(names(results.hits())).containsExactly("x2");
    assertThat(results.didYouMean()).hasValue("Ada Pike");
  }

  @Test
  void aWholeNameIsNotCorrected(@TempDir Path folder) {
    String ships =
        IntStream.range(0, 30)
            .mapToObj(":n%d rdfs:label 'ship' ."::formatted)
            .collect(Collectors.joining());
    try (var fleet =
        new SearchBox(folder, ships + ":q rdfs:label 'Q-Ship' . :r rdfs:comment 'a shap' .")) {
      assertThat(fleet.search("qship").didYouMean()).isEmpty();
      assertThat(fleet.search("shap").didYouMean()).hasValue("ship");
    }
  }

  @Test
  void hitsAndCloseResultsShareTheLimit() {
    Search search = Search.of("papermoth collective");
    assertThat(box.search(search.withLimit(1)).close()).isEmpty();
    assertThat(box.search(search.withLimit(0)).close()).isEmpty();
    assertThat(box.search(search.withLimit(3)).close()).hasSize(2);
    assertThat(box.search(search.withOffset(100)).close()).isEmpty();
  }

  @Test
  void quotesSignsAndStructureStayExact() {
    assertThat(box.all("\"Kilimenjaro\"")).isEmpty();
    assertThat(box.all("\"lock canal\" boat")).isEmpty();
    assertThat(box.all("harbour +papermoth")).containsExactly("d2");
    assertThat(box.all("canal AND windmill")).isEmpty();
    assertThat(box.all("canal windmil -lift -sails")).containsExactly("boat");
    Concept vessels = Concept.matching("canal lock").and(Concept.type(x("Vessel")));
    assertThat(names(box.search(Search.of(vessels)).close())).containsExactly("boat");
    assertThat(
            box.search(Search.of(Concept.subjectOf(x("director"), Concept.matching("papermotth"))))
                .close())
        .isEmpty();
    Text inComments = Text.parse("harbour windmil").inProperty(RDFS.Nodes.comment);
    assertThat(names(box.search(Search.of(Concept.matching(inComments))).close()))
        .containsExactly("mill");
  }

  @Test
  void aSnippetMarksTheSpellingThatWasFoundAndNoStopWord() {
    Hit hit = box.search("the chambr of a lock").close().get(0);
    assertThat(hit.highlights())
        .extracting(span -> hit.snippet().substring(span.start(), span.end()))
        .containsExactly("lock", "chamber");
  }
}
