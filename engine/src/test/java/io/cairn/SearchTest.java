package io.cairn;

import static io.cairn.RandomRdf.iri;
import static org.apache.jena.graph.NodeFactory.createLiteralString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a person expects of a search box, on a few statements. */
class SearchTest {
  private static final String DATA =
      """
      PREFIX : <http://example.org/>
      INSERT DATA {
        :pair :name "Ann Lee", "Bob Ray" ; :motto "carpe diem" .
        :ann :name "Ann Ray" ; a :Painter .
        :Joan_Miró a :Painter ; :born 1893 ; rdfs:label "ジョアン・ミロ"@ja, "Joan Miró"@en ;
          :about "He painted dreams in Barcelona."@en, "ስፔናዊ ሠዓሊ ነበር።"@am, "西班牙超现实主义画家"@zh .
        <http://example.org/resource/AC/DC> :about "A band. Not DC power, and not AC either." .
        :power :about "DC or AC?" .
        :cpp :name "C++" .
        :mash :name "M*A*S*H" .
        <http://example.org/Heat_(1995_film)> a :Film ; :director :Michael_Mann ;
          :about "A crime film of great length, set in Los Angeles, with two famous actors."@en .
        :Body_Heat a :Film ; :director :Lawrence_Kasdan ; :about "Heat, heat and more heat."@en .
        :Thief a :Film ; :director :Michael_Mann ; :starring :James_Caan .
        GRAPH :reviews { :Thief :about "A tense heist." }
        GRAPH :plots { :Thief :about "A last heist goes wrong." }
      }
      """;

  private static Cairn cairn;
  private static Snapshot snapshot;

  @BeforeAll
  static void load(@TempDir Path folder) {
    cairn = Cairn.open(folder);
    cairn.update(DATA);
    snapshot = cairn.snapshot().withUnion(true);
  }

  @AfterAll
  static void close() {
    snapshot.close();
    cairn.close();
  }

  private static List<String> labels(Concept concept) {
    return snapshot.search(Search.of(concept)).hits().stream().map(Hit::label).toList();
  }

  private static List<String> labels(Text text) {
    return labels(Concept.matching(text));
  }

  private static List<String> labels(String typed) {
    return labels(Text.parse(typed));
  }

  @Test
  void valuesStayApart() {
    assertEquals(List.of("Ann Ray", "Ann Lee"), labels("ann ray"));
    assertEquals(List.of("Ann Ray"), labels(Text.parse("ann ray").inOneValue()));
    assertEquals(List.of("Ann Lee"), labels(Text.parse("lee ray").inOneProperty()));
    assertEquals(List.of(), labels(Text.parse("lee diem").inOneProperty()));
    assertEquals(List.of(), labels("\"lee bob\"~50 OR \"ray ann\"~1"));
    assertEquals(List.of("Ann Ray"), labels("\"ray ann\"~2"));
  }

  @Test
  void everyScriptIsFound() {
    for (String typed :
        List.of(
            "miro",
            "MIRÓ",
            "painting dream",
            "ミロ",
            "ሠዓሊ",
            "ሰአሊ",
            "现实主义",
            "barcel*",
            "barcleona~",
            "b?rcelona")) {
      assertEquals(List.of("Joan Miró"), labels(typed), typed);
    }
    assertEquals(List.of(), labels("主义现实"));
    assertEquals(List.of(), labels(Text.parse("dreams").inLanguage("fr")));
    assertEquals("ジョアン・ミロ", snapshot.withLanguage("ja").label(iri("Joan_Miró")));
  }

  @Test
  void punctuationIsNoSyntax() {
    assertEquals(List.of("AC/DC"), labels("AC/DC"));
    assertEquals(List.of("C++"), labels("C++"));
    assertEquals(List.of("M*A*S*H"), labels("M*A*S*H"));
    assertEquals(List.of("Joan Miró"), labels("\"joan (miro?"));
    assertEquals(List.of("Body Heat"), labels("heat -crime"));
  }

  @Test
  void noTextIsAnError() {
    Random random = new Random(1);
    String[] pieces =
        "\",(,),-,+,~,^,*,?,\\, , ,AND,OR,NOT,heat,2,é,画,\n,\ud83d,:,$,.".split(",", -1);
    for (int round = 0; round < 1000; round++) {
      StringBuilder typed = new StringBuilder();
      random.ints(random.nextInt(12), 0, pieces.length).forEach(i -> typed.append(pieces[i]));
      Text text = round % 2 == 0 ? Text.parse(typed.toString()) : Text.parseAny(typed.toString());
      assertEquals(
          Set.copyOf(snapshot.find(Concept.matching(text)).toList()),
          Set.copyOf(snapshot.find(Concept.matching(Text.parse(text.toString()))).toList()),
          typed + " as " + text);
    }
    for (String end : List.of("~2", "*", "*a?b*")) {
      assertEquals(List.of(), labels("ሠዓሊжщ𐌰éक".repeat(10) + end));
    }
    assertEquals(2, labels("(".repeat(50_000) + "heat").size());
  }

  @Test
  void aWholeNameComesFirst() {
    assertEquals(List.of("Heat (1995 film)", "Body Heat"), labels("heat"));
    Hit hit = snapshot.search(Search.of("heat").withExplanations(true)).hits().get(0);
    assertTrue(hit.explanation().contains("whole name"), hit.explanation());
  }

  @Test
  void linksOrderNamesakesOnEveryPage(@TempDir Path folder) {
    try (Cairn other = Cairn.open(folder)) {
      other.update(
          "PREFIX : <http://example.org/> INSERT DATA { :x :p :Al_Roe, :Bo_Roe, :Cy_Roe . :y :p :Cy_Roe }");
      try (Snapshot roes = other.snapshot()) {
        assertEquals(
            List.of("Cy Roe", "Al Roe", "Bo Roe"),
            IntStream.range(0, 3)
                .mapToObj(page -> roes.search(Search.of("roe").withOffset(page).withLimit(1)))
                .map(results -> results.hits().get(0).label())
                .toList());
      }
    }
  }

  @Test
  void aSnippetIsFoundAmongManyValues(@TempDir Path folder) {
    try (Cairn other = Cairn.open(folder)) {
      try (Transaction transaction = other.begin()) {
        for (int i = 0; i < 4000; i++) {
          transaction.add(iri("log"), iri("line"), createLiteralString("entry " + i));
        }
        transaction.commit();
      }
      try (Snapshot log = other.snapshot()) {
        for (int i = 0; i < 4000; i += 333) {
          assertEquals("entry " + i, log.search(Search.of("" + i)).hits().get(0).snippet());
        }
      }
    }
  }

  @Test
  void snippetsMarkWhatMatched() {
    Hit hit = snapshot.search(Search.of("painting barcelona")).hits().get(0);
    assertEquals("He painted dreams in Barcelona.", hit.snippet());
    assertEquals(List.of(new Hit.Span(3, 10), new Hit.Span(21, 30)), hit.highlights());
    assertEquals(Optional.of(iri("about")), hit.snippetProperty());
  }

  @Test
  void starsNameRelationsAndConceptsByWords() {
    Concept mann = Concept.matching(Text.words("mann").inLocalName());
    assertEquals(
        List.of("Heat (1995 film)", "Thief"),
        labels(
            Concept.type(Text.words("film")).and(Concept.subjectOf(Text.parse("direct*"), mann))));
    assertEquals(
        List.of("Michael Mann", "James Caan"),
        labels(
            Concept.objectOf(Node.ANY, Concept.matching("heist"))
                .and(Concept.not(Concept.oneOf(iri("Film"))))));
  }

  @Test
  void graphsThatMatchAreCounted() {
    Results results = snapshot.search(Search.of("last heist").withFacets(5, Facet.graphs()));
    assertEquals("[http://example.org/plots 1]", results.facet(Facet.graphs()).toString());
  }

  @Test
  void synonymsWidenAQuery(@TempDir Path folder) throws IOException {
    Path solr =
        Files.writeString(
            folder.resolve("solr.txt"),
            "\ufeff# a note\r\nrobbery, heist\r\n \r\ncity of angels => Los Angeles\r\n");
    Synonyms synonyms = Synonyms.read(solr);
    assertEquals(List.of("Thief"), labels(Text.parse("robbery").withSynonyms(synonyms)));
    assertEquals(
        List.of("Heat (1995 film)"),
        labels(Text.parse("crime city of angels").withSynonyms(synonyms)));
    Path wordNet =
        Files.writeString(
            folder.resolve("wn_s.pl"),
            "s(100000001,1,'stick-up',n,1,0).\ns(100000001,2,'heist',n,1,0).\n\n");
    assertEquals(
        List.of("Thief"), labels(Text.parse("stick-up").withSynonyms(Synonyms.read(wordNet))));
    Path bad = Files.writeString(folder.resolve("bad.txt"), "a, b\na => b => c\n");
    String message = assertThrows(CairnException.class, () -> Synonyms.read(bad)).getMessage();
    assertTrue(message.contains("bad.txt") && message.contains("line 2"), message);
  }

  @Test
  void sparqlBindsTheScore() {
    List<Hit> hits = snapshot.search(Search.of("heat")).hits();
    for (String before : List.of("", "?x a <http://example.org/Film> .")) {
      try (QueryExec query =
          snapshot.query(
              "SELECT * { "
                  + before
                  + " (?x ?score) cairn:search 'heat' } ORDER BY DESC(?score)")) {
        assertEquals(
            Lists.transform(hits, hit -> List.of(hit.term(), hit.score())),
            query.select().stream()
                .map(row -> List.of(row.get("x"), row.get("score").getLiteralValue()))
                .toList());
      }
    }
  }

  @Test
  void wordsOnRelationsAndConceptsAreWrittenAsSparql() {
    Concept concept =
        Concept.type(Text.words("film"))
            .and(Concept.subjectOf(Text.parse("direct*"), Concept.matching("mann")))
            .and(Concept.matching(Text.parse("crime OR \"x\\").inProperty(Text.words("about"))));
    try (QueryExec query = snapshot.query(concept.toSparql(snapshot.prefixes()))) {
      assertEquals(
          List.of(iri("Heat_(1995_film)")),
          query.select().stream().map(row -> row.get("x")).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "small|medium",
        "{large}",
        "12\"",
        "a b",
        "a>b",
        "a\\u0041",
        "a^`",
        "../up",
        "./a/.",
        "100%",
        "é.",
        "µ",
        "-a",
        "../a|b",
        "a#b#c"
      })
  void anyIriThatIsKeptIsWrittenAsSparql(String name, @TempDir Path folder) {
    Node odd = iri("size/" + name);
    Node typed = NodeFactory.createLiteralDT("1", new BaseDatatype(odd.getURI()));
    try (Cairn other = Cairn.open(folder)) {
      try (Transaction transaction = other.begin()) {
        for (Node object : List.of(odd, typed, createLiteralString("word"))) {
          transaction.add(Quad.create(odd, odd, odd, object));
        }
        transaction.add(Quad.create(odd, odd, RDF.Nodes.type, odd));
        transaction.commit();
      }
      Concept concept =
          Concept.oneOf(odd)
              .and(Concept.type(odd))
              .and(Concept.having(odd, odd))
              .and(Concept.having(odd, typed))
              .and(Concept.matching(Text.words("word").inProperty(odd)))
              .inGraph(odd);
      String sparql = concept.toSparql(Map.of("size", iri("size/").getURI(), "odd", odd.getURI()));
      try (Snapshot held = other.snapshot();
          QueryExec query = held.query(sparql)) {
        assertEquals(
            List.of(odd), query.select().stream().map(row -> row.get("x")).toList(), sparql);
      }
    }
  }

  @Test
  void textFollowsSubpropertiesAndAliases(@TempDir Path folder) {
    Role name = new Role(iri("name"), false);
    RuleSet rules =
        new RuleSet(
            Map.of(),
            Map.of(
                iri("nick"), Set.of(new Role(iri("nick"), false), name), iri("name"), Set.of(name)),
            List.of(),
            List.of(),
            List.of(),
            Set.of(),
            true,
            List.of(),
            Map.of());
    try (Cairn other = Cairn.open(folder)) {
      try (Transaction transaction = other.begin()) {
        transaction.update(
            "PREFIX : <http://example.org/> INSERT DATA { :a :nick 'Satchmo' ; owl:sameAs :b }");
        transaction.setOntology(Ontology.fromBytes(RuleCodec.encode(rules)));
        transaction.commit();
      }
      try (Snapshot inferred = other.snapshot()) {
        Search search = Search.of(Concept.matching(Text.words("satchmo").inProperty(iri("name"))));
        List<Hit> hits = inferred.search(search).hits();
        assertEquals(List.of(iri("b"), iri("a")), Lists.transform(hits, Hit::term));
        assertEquals(hits.get(0).score(), hits.get(1).score());
        assertEquals(0, inferred.withInference(Inference.NONE).search(search).total());
      }
    }
  }

  @Test
  void suggestionsFitTheQuerySoFar() {
    Function<Concept, List<String>> forM =
        context -> snapshot.suggest("mi", context, 5).stream().map(Suggestion::label).toList();
    assertEquals(List.of("Michael Mann", "Joan Miró"), forM.apply(Concept.anything()));
    assertEquals(List.of("Joan Miró"), forM.apply(Concept.type(iri("Painter"))));
    assertEquals(
        "[OUTGOING http://example.org/director 3]",
        snapshot.suggest("dir", Concept.type(iri("Film")), 5).toString());
    assertEquals(List.of(), snapshot.suggest("dir", Concept.type(iri("Painter")), 5));
    assertEquals(
        "[CONCEPT http://example.org/Painter 2]",
        snapshot.suggest("pain", Concept.anything(), 5).toString());
  }
}
