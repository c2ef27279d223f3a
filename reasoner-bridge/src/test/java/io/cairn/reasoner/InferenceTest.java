package io.cairn.reasoner;

import static io.cairn.reasoner.Fixtures.term;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cairn.Cairn;
import io.cairn.CairnException;
import io.cairn.Concept;
import io.cairn.Inference;
import io.cairn.Snapshot;
import io.cairn.Transaction;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.exec.QueryExec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users see of inference, case by case. */
class InferenceTest {
  private static final String PREFIX = "PREFIX : <urn:test:> ";

  @TempDir Path folder;
  private Cairn cairn;

  @BeforeEach
  void open() {
    cairn = Cairn.open(folder.resolve("index"), 4);
  }

  @AfterEach
  void close() {
    cairn.close();
  }

  private void ontology(String axioms) {
    Path file = Fixtures.write(folder.resolve("ontology.ofn"), Fixtures.functional(axioms));
    try (Transaction transaction = cairn.begin()) {
      transaction.setOntology(new OntologyCompiler().withMergedIndividuals(true).compile(file));
      transaction.commit();
    }
  }

  private void insert(String triples) {
    cairn.update(PREFIX + "INSERT DATA { " + triples + " }");
  }

  private void delete(String triples) {
    cairn.update(PREFIX + "DELETE DATA { " + triples + " }");
  }

  private List<String> select(String where) {
    return select(where, Inference.FULL);
  }

  private List<String> select(String where, Inference inference) {
    try (Snapshot snapshot = cairn.snapshot().withInference(inference)) {
      return select(snapshot, where);
    }
  }

  /** Returns the rows, sorted, each as its local names and lexical forms. */
  private static List<String> select(Snapshot snapshot, String where) {
    try (QueryExec execution = snapshot.query(PREFIX + "SELECT * { " + where + " }")) {
      var rows = execution.select();
      return rows.stream()
          .map(
              row ->
                  rows.getResultVars().stream()
                      .map(row::get)
                      .map(InferenceTest::brief)
                      .collect(Collectors.joining(" ")))
          .sorted()
          .toList();
    }
  }

  @Test
  void aScanOfAllTypesPassesOverReclaimedNumbers() {
    ontology("SubClassOf(:A :B)");
    insert(":A a :A . :gone a :A");
    delete(":gone a :A");
    assertThat(select("?x a ?x")).containsExactly("A");
    assertThat(select("?x ?p ?x FILTER (?p = rdf:type)")).containsExactly("A type");
  }

  private static String brief(Node term) {
    return term.isLiteral() ? term.getLiteralLexicalForm() : term.getURI().replaceAll(".*[:#]", "");
  }

  @Test
  void aFactWithTwoDerivationsOutlivesOne() {
    ontology("ObjectPropertyDomain(:directs :Person) SubClassOf(:Actor :Person)");
    insert(":ann a :Actor; :directs :film");
    assertThat(select("?x a :Person")).containsExactly("ann");
    delete(":ann a :Actor");
    assertThat(select("?x a :Person")).containsExactly("ann");
    delete(":ann :directs :film");
    assertThat(select("?x a :Person")).isEmpty();
  }

  @Test
  void aCycleDoesNotSupportItself() {
    ontology("SubClassOf(ObjectSomeValuesFrom(:met :Ill) :Ill)");
    insert(":a :met :b . :b :met :c . :c :met :a, :source . :source a :Ill");
    assertThat(select(":a a :Ill")).hasSize(1);
    assertThat(select("?x a :Ill")).containsExactly("a", "b", "c", "source");
    delete(":c :met :source");
    assertThat(select(":a a :Ill")).isEmpty();
    assertThat(select("?x a :Ill")).containsExactly("source");
  }

  @Test
  void recursionFollowsAChainOfThousands() {
    ontology(
        "SubClassOf(ObjectSomeValuesFrom(:next :Ends) :Ends) TransitiveObjectProperty(:before) SubObjectPropertyOf(:link :before)");
    try (Transaction transaction = cairn.begin()) {
      for (int i = 0; i < 3000; i++) {
        transaction.add(term("n" + i), term("next"), term("n" + (i + 1)));
        transaction.add(term("n" + i), term("link"), term("n" + (i + 1)));
      }
      transaction.commit();
    }
    insert(":n3000 a :Ends");
    assertThat(select(":n0 a :Ends")).hasSize(1);
    assertThat(select("?x a :Ends")).hasSize(3001);
    assertThat(select(":n0 :before ?x")).hasSize(3000);
  }

  @Test
  void hierarchyLeavesOutDomainsAndInverses() {
    ontology(
        "SubClassOf(:Actor :Person) ObjectPropertyDomain(:directs :Person) SubObjectPropertyOf(:directs :made) InverseObjectProperties(:made :by)");
    insert(":ann a :Actor . :bob :directs :film");
    assertThat(select("?x a :Person", Inference.FULL)).containsExactly("ann", "bob");
    assertThat(select("?x a :Person", Inference.HIERARCHY)).containsExactly("ann");
    assertThat(select("?x a :Person", Inference.NONE)).isEmpty();
    assertThat(select("?x ?p :bob", Inference.FULL)).containsExactly("film by");
    assertThat(select("?x ?p :bob", Inference.HIERARCHY)).isEmpty();
    assertThat(select(":bob ?p :film", Inference.HIERARCHY)).containsExactly("directs", "made");
  }

  @Test
  void theHierarchiesAreStatementsToo() {
    ontology(
        "SubClassOf(:Actor :Artist) SubClassOf(:Artist :Person) EquivalentClasses(:Person :Human) SubObjectPropertyOf(:directs :made)");
    assertThat(select("?c rdfs:subClassOf :Artist")).containsExactly("Actor", "Artist");
    assertThat(select(":Actor rdfs:subClassOf ?c"))
        .containsExactly("Actor", "Artist", "Human", "Person");
    assertThat(select(":Person owl:equivalentClass ?c")).containsExactly("Human");
    assertThat(select("?p rdfs:subPropertyOf :made")).containsExactly("directs", "made");
    assertThat(select("?s ?p ?o", Inference.NONE)).isEmpty();
    try (Snapshot snapshot = cairn.snapshot()) {
      assertThat(snapshot.statements()).isEmpty();
    }
  }

  @Test
  void aNewOntologyNeedsNoReloadAndLeavesOldSnapshotsAlone() {
    insert(":ann a :Actor");
    ontology("SubClassOf(:Actor :Person)");
    try (Snapshot old = cairn.snapshot()) {
      ontology("SubClassOf(:Actor :Artist)");
      assertThat(select(":ann a ?c")).containsExactly("Actor", "Artist");
      assertThat(select(old, ":ann a ?c")).containsExactly("Actor", "Person");
    }
    try (Transaction transaction = cairn.begin()) {
      transaction.setOntology(null);
      transaction.commit();
    }
    assertThat(select("?s ?p ?o")).containsExactly("ann type Actor");
  }

  @Test
  void aKeyMergesIndividualsUntilItsStatementGoes() {
    ontology("InverseFunctionalObjectProperty(:mailbox)");
    insert(
        ":ann :mailbox :box; :motto 'red fox' . :anna :mailbox :box; :motto 'blue yak'; :knows :bob");
    assertThat(select("?x :knows :bob")).containsExactly("ann", "anna");
    assertThat(select("?x cairn:matches 'fox yak'")).containsExactly("ann", "anna");
    assertThat(cairn.find(Concept.objectOf(term("knows"), Concept.oneOf(term("ann")))))
        .containsExactly(term("bob"));
    delete(":anna :mailbox :box");
    assertThat(select("?x :knows :bob")).containsExactly("anna");
    assertThat(select("?x cairn:matches 'fox yak'")).isEmpty();
  }

  @Test
  void thousandsMayShareOneKey() {
    ontology("InverseFunctionalObjectProperty(:mailbox)");
    insert(repeat(3000, ":p# :mailbox :empty .") + ":p0 :knows :bob");
    assertThat(select("?x :knows ?y")).hasSize(3000);
  }

  @Test
  void classesDoNotMerge() {
    ontology("SubClassOf(:A :C)");
    insert(":A owl:sameAs :B . :x a :B");
    assertThat(select("?c rdfs:subClassOf :C")).containsExactly("A", "C");
    assertThat(select("?x a :C")).isEmpty();
  }

  @Test
  void transitiveRelationsMayNestDeeply() {
    ontology(repeat(40, "TransitiveObjectProperty(:r#) SubObjectPropertyOf(:r# :r+)"));
    insert(repeat(40, ":a# :r# :a+ ."));
    assertThat(select(":a0 :r39 ?o")).hasSize(40);
    assertThat(select(":a0 :r9 ?o")).hasSize(10);
  }

  @Test
  void definitionsNestToALimit() {
    ontology(repeat(150, "SubClassOf(ObjectSomeValuesFrom(:p :C#) :C+)"));
    insert(":x a :C0; :p :x");
    assertThatThrownBy(() -> select("?x a :C150"))
        .isInstanceOf(CairnException.class)
        .hasMessageContaining("more than 100");
    assertThat(select("?x a :C90")).containsExactly("x");
  }

  @Test
  void aVastClosureIsProbedAndNotBuilt() {
    ontology("TransitiveObjectProperty(:in)");
    insert(repeat(9000, ":n# :in :top .") + ":top :in :root . :me :lives :n1, :n2, :away");
    try (Snapshot snapshot = cairn.snapshot()) {
      assertThat(snapshot.explain(PREFIX + "SELECT * { ?y :in :root . :me :lives ?y }"))
          .contains("scan ?y: :me :lives ?y")
          .containsPattern(":root +9,001 +2");
    }
  }

  @Test
  void aGraphThatIsBoundIsTheOnlyOneRead() {
    ontology("SubObjectPropertyOf(:p :q)");
    insert(repeat(200, "GRAPH :g# { :hub :p :o# }") + ":g7 :from :me");
    String where = "?g :from :me GRAPH ?g { ?s :q ?o }";
    assertThat(select(where)).containsExactly("g7 hub o7");
    assertThat(select("GRAPH ?g { :hub :q ?o }")).hasSize(200);
    try (Snapshot snapshot = cairn.snapshot()) {
      assertThat(snapshot.explain(PREFIX + "SELECT * { " + where + " }")).doesNotContain("200");
    }
  }

  /** Repeats a text, with # as 0, 1 and so on, and + as one more. */
  private static String repeat(int times, String text) {
    return IntStream.range(0, times)
        .mapToObj(i -> text.replace("#", "" + i).replace("+", "" + (i + 1)))
        .collect(Collectors.joining(" ", "", " "));
  }

  @Test
  void aLiteralOfARelationThatIsGoneMatchesNothing() {
    ontology("SubClassOf(:Actor :Person)");
    insert(":ann :nick 'Annie' . :bob a :Actor . :cid a :Actor");
    delete(":ann :nick 'Annie'");
    assertThat(select("?x ?p 'Annie'")).isEmpty();
  }

  @Test
  void anUpdateSeesEntailmentsButStoresOnlyWhatItSays() {
    ontology("SubClassOf(:Actor :Person)");
    insert(":ann a :Actor");
    cairn.update(PREFIX + "INSERT { ?x :seen true } WHERE { ?x a :Person }; COPY DEFAULT TO :copy");
    assertThat(select("GRAPH :copy { ?s ?p ?o }", Inference.NONE))
        .containsExactly("ann seen true", "ann type Actor");
  }
}
