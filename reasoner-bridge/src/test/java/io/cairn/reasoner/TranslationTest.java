package io.cairn.reasoner;

import static io.cairn.reasoner.Fixtures.PREFIXES;
import static io.cairn.reasoner.Fixtures.failure;
import static io.cairn.reasoner.Fixtures.functional;
import static io.cairn.reasoner.Fixtures.rules;
import static io.cairn.reasoner.Fixtures.term;
import static io.cairn.reasoner.Fixtures.triples;
import static io.cairn.reasoner.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import io.cairn.internal.index.ontology.RuleSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.semanticweb.HermiT.ReasonerFactory;

/** What each kind of axiom comes to. */
class TranslationTest {
  @TempDir Path folder;
  private OntologyCompiler compiler = new OntologyCompiler();

  private RuleSet compile(String axioms) {
    return rules(compiler.compile(write(folder.resolve("o.ofn"), functional(axioms))));
  }

  private RuleSet compileTurtle(String turtle) {
    return rules(compiler.compile(write(folder.resolve("o.ttl"), PREFIXES + turtle)));
  }

  private static void assertDerives(RuleSet rules, String data, String derived) {
    assertThat(Sets.difference(RuleClosure.of(rules, triples(data)), triples(data)))
        .containsExactlyInAnyOrderElementsOf(triples(derived));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SubClassOf(:A :B) SubClassOf(:B :A) | :x a :A . | :x a :B .
          EquivalentDataProperties(:d :e) | :x :e 1 . | :x :d 1 .
          ObjectPropertyRange(ObjectInverseOf(:p) :A) | :x :p :y . | :x a :A .
          SubClassOf(:A ObjectAllValuesFrom(:p :B)) | :x a :A; :p :y . :z :p :x . | :y a :B .
          SubClassOf(owl:Thing ObjectAllValuesFrom(:p :B)) | :x :p :y . | :y a :B .
          SubClassOf(ObjectMinCardinality(1 :p) :A) | :x :p :y . | :x a :A .
          SubClassOf(:A ObjectSomeValuesFrom(:p ObjectOneOf(:v))) | :x a :A . | :x :p :v .
          SubClassOf(DataSomeValuesFrom(:d DataOneOf("a" "b"@en)) :A) | :x :d "b"@en . :y :d "b" . | :x a :A .
          SubClassOf(DataHasValue(:d "1"^^xsd:boolean) :A) | :x :d "1"^^xsd:boolean . | :x a :A .
          SubClassOf(:A DataHasValue(:d "1e3"^^xsd:double)) | :x a :A . | :x :d 1e3 .
          ClassAssertion(ObjectIntersectionOf(:A ObjectAllValuesFrom(:p :B)) :x) | :x :p :y . | :x a :A . :y a :B .
          ObjectPropertyAssertion(ObjectInverseOf(:p) :x :y) | '' | :y :p :x .
          SameIndividual(:x :y) | :x a :A . | :x owl:sameAs :y . :y owl:sameAs :x .
          SubObjectPropertyOf(ObjectPropertyChain(:p :q) ObjectInverseOf(:r)) | :x :p :y . :y :q :z . | :z :r :x .
          SubObjectPropertyOf(:p owl:topObjectProperty) SubClassOf(:A owl:Thing) | :x a :A; :p :y . | ''
          SubAnnotationPropertyOf(:n rdfs:label) AnnotationPropertyDomain(:n :A) | :x :n "n" . | :x a :A; rdfs:label "n" .
          """)
  void usesInFull(String axioms, String data, String derived) {
    RuleSet rules = compile(axioms);
    assertThat(rules.unused()).isEmpty();
    assertDerives(rules, data, derived);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DisjointClasses(:A :B) | disjoint classes
          SubClassOf(ObjectIntersectionOf(:A :B) owl:Nothing) | disjoint classes
          SubClassOf(:A ObjectComplementOf(:B)) | complements
          SubClassOf(:A ObjectIntersectionOf(ObjectMaxCardinality(1 :p) DataExactCardinality(2 :d))) | cardinality restrictions
          SubClassOf(:A ObjectSomeValuesFrom(:p :B)) | existential restrictions as superclasses
          SubClassOf(:A ObjectUnionOf(:B :C)) | unions and enumerations as superclasses
          SubClassOf(ObjectAllValuesFrom(:p :B) :A) | universal restrictions as subclasses
          ReflexiveObjectProperty(:p) | reflexive properties and self restrictions
          SubClassOf(ObjectHasSelf(:p) :A) | reflexive properties and self restrictions
          SubClassOf(owl:Thing :A) | owl:Thing as a subclass
          DataPropertyRange(:d xsd:date) | datatype ranges
          SubClassOf(DataSomeValuesFrom(:d DataComplementOf(xsd:int)) :A) | datatype restrictions and definitions
          DatatypeDefinition(:t xsd:int) | datatype restrictions and definitions
          FunctionalObjectProperty(:p) | functional properties
          FunctionalDataProperty(:d) | functional properties
          InverseFunctionalObjectProperty(:p) | inverse functional properties
          HasKey(:A (:p) ()) | keys
          AsymmetricObjectProperty(:p) | disjoint, asymmetric and irreflexive properties
          IrreflexiveObjectProperty(:p) | disjoint, asymmetric and irreflexive properties
          DisjointObjectProperties(:p :q) | disjoint, asymmetric and irreflexive properties
          DisjointDataProperties(:d :e) | disjoint, asymmetric and irreflexive properties
          DifferentIndividuals(:x :y) | negative assertions and different individuals
          NegativeObjectPropertyAssertion(:p :x :y) | negative assertions and different individuals
          NegativeDataPropertyAssertion(:d :x "a") | negative assertions and different individuals
          DLSafeRule(Body(ClassAtom(:A Variable(:v))) Head(ClassAtom(:B Variable(:v)))) | SWRL rules
          SubObjectPropertyOf(:p rdf:type) | axioms about built-in properties
          """)
  void reports(String axiom, String kind) {
    List<UnusedAxiom> heard = new ArrayList<>();
    compiler = compiler.withUnusedAxiomListener(heard::add);
    RuleSet rules = compile(axiom);
    assertThat(rules.unused()).isEqualTo(Map.of(kind, 1));
    assertThat(rules.conceptRules()).isEmpty();
    assertThat(heard).singleElement().extracting(UnusedAxiom::kind).isEqualTo(kind);
    assertThat(heard.get(0).axiom()).startsWith(axiom.substring(0, 6)).contains("urn:test:");
  }

  @Test
  void usesTheUsablePartOfAnAxiom() {
    RuleSet rules =
        compile(
            """
            SubClassOf(ObjectUnionOf(:A ObjectComplementOf(:B))
                       ObjectIntersectionOf(:C ObjectMaxCardinality(1 :p)))
            DisjointUnion(:U :V :W)
            """);
    assertDerives(rules, ":x a :A . :y a :V .", ":x a :C . :y a :U .");
    assertThat(rules.unused())
        .containsOnlyKeys(
            "complements",
            "cardinality restrictions",
            "disjoint classes",
            "unions and enumerations as superclasses");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          chain(:r :s)->:r) chain(:s :r)->:r) chain(:r :r)->:r) | 3 | 0
          chain(:r :s :r)->:r) | 0 | 1
          chain(:r :r :r)->:r) | 0 | 1
          chain(:s :r :s)->:r) | 0 | 1
          chain(ObjectInverseOf(:r) :s)->:r) | 0 | 1
          chain(ObjectInverseOf(:r) :s)->:r) SymmetricObjectProperty(:r) | 1 | 0
          chain(:q :s)->:r) EquivalentObjectProperties(:q :r) | 1 | 0
          chain(:q :r)->:r) EquivalentObjectProperties(:q :r) | 1 | 0
          chain(:q :s)->:r) InverseObjectProperties(:q :r) | 0 | 1
          chain(:q :s)->:r) SubObjectPropertyOf(:r :q) | 0 | 1
          chain(:q :s)->:r) SubObjectPropertyOf(:q :r) | 1 | 0
          chain(:q :s)->:r) chain(:r :s)->:q) TransitiveObjectProperty(:r) | 1 | 2
          chain(:q :s)->:r) chain(:r :q :r)->:q) | 1 | 1
          """)
  void keepsOnlyRegularChains(String axioms, int kept, int dropped) {
    RuleSet rules =
        compile(
            axioms.replace("chain", "SubObjectPropertyOf(ObjectPropertyChain").replace("->", " "));
    assertThat(rules.chainRules()).hasSize(kept);
    assertThat(rules.unused().getOrDefault("irregular property chains", 0)).isEqualTo(dropped);
  }

  @Test
  void classificationAddsWhatNoRuleShows() {
    RuleSet rules =
        compile(
            """
            SubClassOf(:Pupil ObjectSomeValuesFrom(:attends :School))
            SubClassOf(ObjectSomeValuesFrom(:attends owl:Thing) :Learner)
            """);
    assertThat(rules.superConcepts().get(term("Pupil")))
        .containsOnly(term("Pupil"), term("Learner"));
  }

  @Test
  void anotherReasonerCanSeeMore() {
    String axioms =
        """
        SubClassOf(:A ObjectSomeValuesFrom(:p :B))
        SubClassOf(:B ObjectAllValuesFrom(ObjectInverseOf(:p) :C))
        """;
    assertThat(compile(axioms).superConcepts().get(term("A"))).doesNotContain(term("C"));
    compiler = compiler.withReasoner(new ReasonerFactory());
    assertThat(compile(axioms).superConcepts().get(term("A"))).contains(term("C"));
    assertThat(failure(() -> compile("TransitiveObjectProperty(:p) FunctionalObjectProperty(:p)")))
        .contains("o.ofn: the reasoner gave up", "Non-simple");
  }

  @Test
  void anUnsatisfiableClassKeepsOnlyItsToldSuperclasses() {
    RuleSet rules =
        compile("SubClassOf(:A :B) SubClassOf(:A :C) DisjointClasses(:B :C) SubClassOf(:D :E)");
    assertThat(rules.superConcepts().get(term("A"))).containsOnly(term("A"), term("B"), term("C"));
    assertThat(rules.unused()).containsEntry("unsatisfiable classes", 1);
  }

  @Test
  void anInconsistentOntologyIsAnErrorThatNamesTheConflict() {
    String axioms =
        """
        SubClassOf(:Cat :Pet) SubClassOf(:Cat :Animal) SubClassOf(:Fern :Plant)
        DisjointClasses(:Animal :Plant)
        ClassAssertion(:Cat :tom) ClassAssertion(:Plant :tom) ClassAssertion(:Fern :bracken)
        """;
    assertThat(failure(() -> compile(axioms)))
        .contains("o.ofn: the ontology is inconsistent", "DisjointClasses", "Cat", "tom")
        .doesNotContain("Pet", "Fern");
  }

  @Test
  void inverseFunctionalPropertiesMergeOnRequest() {
    compiler = compiler.withMergedIndividuals(true);
    RuleSet rules =
        compileTurtle(
            """
            :hash a owl:DatatypeProperty, owl:InverseFunctionalProperty .
            [ owl:inverseOf :owns ] a owl:FunctionalProperty .
            """);
    assertThat(rules.mergesIndividuals()).isTrue();
    assertThat(rules.inverseFunctional()).containsOnly(term("hash"), term("owns"));
    assertThat(rules.unused()).isEmpty();
  }

  @Test
  void plainRdfsWorksWithoutDeclarations() {
    RuleSet rules =
        compileTurtle(
            """
            :wrote rdfs:subPropertyOf :made; rdfs:range :Book .
            :made rdfs:domain :Person; rdfs:range rdfs:Resource; owl:equivalentProperty :created .
            :title a rdf:Property; rdfs:subPropertyOf rdfs:label; rdfs:range rdfs:Literal .
            :Book a rdfs:Class; rdfs:subClassOf :Work, rdfs:Resource .
            :Human owl:equivalentClass :Mortal .
            :lonely a rdf:Property .
            """);
    assertDerives(
        rules,
        ":x :wrote :y . :y :title 'T' . :z a :Human .",
        ":x a :Person; :made :y; :created :y . :y a :Book, :Work; rdfs:label 'T' . :z a :Mortal .");
    assertThat(rules.superRelations()).containsKey(term("lonely"));
    assertThat(rules.unused()).isEmpty();
  }

  @Test
  void restrictionsWorkWithoutDeclarations() {
    RuleSet rules =
        compileTurtle(
            """
            [ owl:onProperty :p; owl:someValuesFrom :F; a owl:Restriction ] rdfs:subClassOf :A .
            [ owl:onProperty :d; owl:someValuesFrom xsd:integer ] rdfs:subClassOf :B .
            [ owl:onProperty :e; owl:hasValue "v" ] rdfs:subClassOf :C .
            :r owl:propertyChainAxiom (:p [ owl:inverseOf :q ]) .
            :s rdfs:domain [ owl:intersectionOf (:D :E) ] .
            """);
    assertDerives(
        rules,
        ":x :p :y; :d 1; :e 'v'; :s 2 . :y a :F . :z :q :y .",
        ":x a :A, :B, :C, :D, :E; :r :z .");
    assertThat(rules.unused()).isEmpty();
  }

  @Test
  void propertiesOfDifferentKindsMayIncludeEachOther() {
    RuleSet rules =
        compileTurtle(
            """
            :o a owl:ObjectProperty . :d a owl:DatatypeProperty . :a a owl:AnnotationProperty .
            :o owl:equivalentProperty :d . :d rdfs:subPropertyOf :a . :a rdfs:domain :A .
            """);
    assertDerives(rules, ":x :o 1 .", ":x :d 1; :a 1; a :A .");
    assertThat(rules.unused()).isEmpty();
  }

  @Test
  void keepsStatementsAboutIndividualsAndTheTextOfTheVocabulary() {
    String kept =
        """
        :A rdfs:label "a"@en; rdfs:comment "An a."; skos:altLabel "alpha" .
        :p rdfs:label "p" .
        :x a :A; rdfs:label "x"; :p :y, "text"; :undeclared :y, 007, "+1.50"^^xsd:float .
        """;
    RuleSet rules =
        compileTurtle(
            kept
                + """
                <> a owl:Ontology; rdfs:label "O"; :creator :x .
                :A a owl:Class; rdfs:isDefinedBy <> . :p a owl:ObjectProperty .
                """);
    assertThat(rules.assertions()).containsExactlyInAnyOrderElementsOf(triples(kept));
    assertThat(rules.unused()).isEmpty();
  }

  @Test
  void anonymousIndividualsGetTheSameLabelsEachTime() {
    String turtle = ":p a owl:ObjectProperty . :x :p [ a :A ], [ a :B; :p [] ] .";
    RuleSet rules = compileTurtle(turtle);
    Graph assertions = GraphMemFactory.createDefaultGraph();
    rules.assertions().forEach(assertions::add);
    Graph expected =
        RDFParser.fromString(PREFIXES + turtle.substring(turtle.indexOf(":x")), Lang.TTL).toGraph();
    assertThat(assertions.isIsomorphicWith(expected)).isTrue();
    assertThat(compileTurtle(turtle)).isEqualTo(rules);
  }

  @Test
  void countsTriplesAndExpressionsThatAreNotOwl() {
    RuleSet rules =
        compileTurtle(
            """
            :A rdfs:subClassOf :B, [ a owl:Restriction ] .
            :C rdfs:subclassOf :B .
            :D rdfs:subClassOf "B" .
            """);
    assertThat(rules.unused())
        .isEqualTo(Map.of("malformed expressions", 1, "triples that are not OWL", 2));
    assertThat(rules.superConcepts().get(term("A"))).containsOnly(term("A"), term("B"));
  }
}
