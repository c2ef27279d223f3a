package io.cairn.reasoner;

import static io.cairn.reasoner.Fixtures.rules;
import static io.cairn.reasoner.Fixtures.triples;
import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.ontology.Condition;
import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.internal.index.ontology.RuleSet.ConceptRule;
import io.cairn.testing.PublicData;
import java.nio.file.Path;
import java.util.Map;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.junit.jupiter.api.Test;

/** The ontologies of LUBM and DBpedia, as they are published. */
class PublicOntologyTest {
  private static final String UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#";
  private static final String DBO = "http://dbpedia.org/ontology/";

  private static RuleSet compile(String name) {
    Path file = PublicData.file(name);
    return rules(new OntologyCompiler().compile(file));
  }

  private static Node iri(String iri) {
    return NodeFactory.createURI(iri);
  }

  @Test
  void lubm() {
    RuleSet rules = compile("lubm/univ-bench.ttl");
    assertThat(rules.superConcepts()).hasSize(43);
    assertThat(rules.superRelations()).hasSize(32);
    assertThat(rules.superConcepts().get(iri(UB + "GraduateStudent")))
        .contains(iri(UB + "Student"));
    assertThat(rules.unused()).isEqualTo(Map.of("existential restrictions as superclasses", 8));
    String prefix = "@prefix ub: <" + UB + "> . ";
    assertThat(RuleClosure.of(rules, triples(prefix + ":x ub:headOf :d . :d a ub:Department .")))
        .containsAll(triples(prefix + ":x a ub:Chair, ub:Employee . :d ub:member :x ."));
  }

  @Test
  void lubmDataFindsItsOntologyAmongOtherData() {
    RuleSet rules = compile("lubm/University0_0.owl");
    assertThat(rules.superConcepts()).hasSize(43);
    assertThat(rules.assertions()).hasSizeGreaterThan(8_500);
  }

  @Test
  void dbpedia() {
    RuleSet rules = compile("dbpedia/ontology.owl");
    String prefix = "@prefix dbo: <" + DBO + "> . ";
    var director = new Role(iri(DBO + "director"), false);
    assertThat(rules.conceptRules())
        .contains(
            new ConceptRule(iri(DBO + "Film"), new Condition.Any(director)),
            new ConceptRule(iri(DBO + "Person"), new Condition.Any(director.inverse())));
    assertThat(rules.superConcepts().get(iri(DBO + "Film"))).contains(iri(DBO + "Work"));
    assertThat(rules.assertions()).containsAll(triples(prefix + "dbo:Work rdfs:label 'work'@en ."));
    assertThat(rules.unused())
        .containsKeys("datatype ranges", "disjoint classes", "functional properties")
        .doesNotContainKeys("malformed expressions", "triples that are not OWL");
  }
}
