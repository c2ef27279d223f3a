package io.cairn.reasoner;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.internal.index.ontology.Role;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.testing.Thorough;
import java.nio.file.Path;
import java.util.Set;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RDFWriter;
import org.apache.jena.vocabulary.OWL2;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.io.StringDocumentTarget;
import org.semanticweb.owlapi.model.OWLException;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;

/** The compiled rules of random ontologies, against two oracles. */
class RandomOntologyTest {
  private static final int SEEDS = Thorough.seeds(100, 2000);
  private static final OWLOntologyManager OWL_API = OWLManager.createOWLOntologyManager();

  private static RuleSet compile(RandomOntology random, boolean merges) {
    return RuleCodec.decode(
        new OntologyCompiler().withMergedIndividuals(merges).compile(random.ontology()).toBytes());
  }

  @Test
  void rulesEntailWhatTheAxiomsDoUnderOwlRl() {
    int derived = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      boolean merges = seed % 4 == 0;
      var random = new RandomOntology(seed, merges);
      RuleSet rules = compile(random, merges);
      assertThat(rules.unused()).as("%s", random).doesNotContainKey("irregular property chains");
      var oracle = new AxiomClosure(random.ontology(), merges);
      for (int size : new int[] {0, 6, 16}) {
        Set<Triple> data = random.nextStatements(size);
        Set<Triple> closure = RuleClosure.of(rules, data);
        assertThat(closure).as("seed %d:%n%s%n%s", seed, random, data).isEqualTo(oracle.of(data));
        derived += closure.size() - data.size();
      }
    }
    assertThat(derived).as("statements derived").isGreaterThan(20 * SEEDS);
  }

  @Test
  void hermitEntailsAllThatTheRulesDo() {
    for (int seed = 0; seed < SEEDS / 2; seed++) {
      boolean merges = seed % 4 == 0;
      var random = new RandomOntology(seed, merges);
      Set<Triple> data = random.nextStatements(10);
      Set<Triple> closure = RuleClosure.of(compile(random, merges), data);
      assertThat(Hermit.notEntailed(random, data, closure))
          .as("seed %d:%n%s%n%s", seed, random, data)
          .isEmpty();
    }
  }

  @Test
  void hermitRefusesWhatDoesNotFollow() {
    Set<Triple> claims = Fixtures.triples(":i0 a :Other; :other :i1 .");
    assertThat(Hermit.notEntailed(new RandomOntology(1, false), Set.of(), claims))
        .hasSameElementsAs(claims);
  }

  @Test
  void rdfWithoutDeclarationsEntailsTheSame(@TempDir Path folder) throws OWLException {
    Set<Node> kinds =
        Set.of(
            OWL2.Class.asNode(),
            OWL2.ObjectProperty.asNode(),
            OWL2.DatatypeProperty.asNode(),
            OWL2.NamedIndividual.asNode());
    int checked = 0;
    for (int seed = 0; seed < SEEDS / 4; seed++) {
      var random = new RandomOntology(seed, false);
      var saved = new StringDocumentTarget();
      OWL_API.createOntology(random.axioms()).saveOntology(new TurtleDocumentFormat(), saved);
      OWL_API.clearOntologies();
      OWLOntology reread =
          OWL_API.loadOntologyFromOntologyDocument(
              new StringDocumentSource(
                  saved.toString(), "urn:saved", new TurtleDocumentFormat(), null));
      boolean intact = random.axioms().stream().allMatch(reread::containsAxiom);
      OWL_API.clearOntologies();
      if (!intact) {
        // The OWL API's writer garbles some axioms about inverses.
        continue;
      }
      Graph graph = RDFParser.fromString(saved.toString(), Lang.TURTLE).toGraph();
      graph
          .find()
          .filterKeep(triple -> triple.getSubject().isURI() && kinds.contains(triple.getObject()))
          .toList()
          .forEach(graph::delete);
      String bare = RDFWriter.source(graph).lang(Lang.TURTLE).asString();
      Path file = Fixtures.write(folder.resolve("o.ttl"), bare);

      Set<Triple> data = random.nextStatements(16);
      assertThat(RuleClosure.of(Fixtures.rules(new OntologyCompiler().compile(file)), data))
          .as("seed %d:%n%s", seed, bare)
          .isEqualTo(new AxiomClosure(random.ontology(), false).of(data));
      checked++;
    }
    assertThat(checked).isGreaterThan(SEEDS / 10);
  }

  @Test
  void hierarchiesAreReflexiveTransitiveAndCoverTheRules() {
    for (int seed = 0; seed < SEEDS / 4; seed++) {
      RuleSet rules = compile(new RandomOntology(seed, false), false);
      rules
          .superConcepts()
          .forEach(
              (concept, supers) -> {
                assertThat(supers).contains(concept).doesNotContain(OWL2.Thing.asNode());
                supers.forEach(
                    sup -> assertThat(supers).containsAll(rules.superConcepts().get(sup)));
              });
      rules
          .superRelations()
          .forEach(
              (relation, supers) -> {
                assertThat(supers).contains(new Role(relation, false));
                for (Role sup : supers) {
                  for (Role next : rules.superRelations().get(sup.relation())) {
                    assertThat(supers).contains(sup.inverted() ? next.inverse() : next);
                  }
                }
              });
      rules.conceptRules().forEach(r -> assertThat(rules.superConcepts()).containsKey(r.concept()));
      rules.chainRules().forEach(r -> assertThat(rules.superRelations()).containsKey(r.relation()));
    }
  }
}
