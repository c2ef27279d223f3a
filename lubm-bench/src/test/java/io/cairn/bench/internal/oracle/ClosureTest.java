package io.cairn.bench.internal.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import io.cairn.CairnException;
import io.cairn.bench.internal.generator.Generator;
import io.cairn.bench.internal.workload.Lubm;
import io.cairn.testing.PublicData;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.GraphMemFactory;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLException;
import org.semanticweb.owlapi.model.OWLNamedIndividual;
import org.semanticweb.owlapi.model.OWLObjectProperty;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

class ClosureTest {
  private static Node iri(String iri) {
    return NodeFactory.createURI(iri);
  }

  private static Graph graph(Closure closure) {
    Graph graph = GraphMemFactory.createDefaultGraph();
    List<Triple> sent = new ArrayList<>();
    closure.forEach(sent::add);
    sent.forEach(graph::add);
    assertThat((long) sent.size()).isEqualTo(closure.size()).isEqualTo(graph.size());
    return graph;
  }

  @Test
  void givesTheOfficialAnswers() throws IOException {
    Closure closure = Closure.read(List.of(PublicData.file("lubm/lubm-1.nt.gz")));
    for (int number = 1; number <= Lubm.QUERIES; number++) {
      Answer official = Answer.EMPTY;
      for (String line :
          Iterables.skip(
              Files.readAllLines(PublicData.file("lubm/answers/q" + number + ".csv")), 1)) {
        if (!line.isBlank()) {
          official = official.plus(Splitter.on(',').splitToList(line));
        }
      }
      assertThat(closure.answer(Lubm.query(number))).as("query %d", number).isEqualTo(official);
    }
  }

  @Test
  void answersAsJenaDoesOnTheClosureOfGeneratedData(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("data.nt");
    try (OutputStream out = Files.newOutputStream(file)) {
      new Generator(1).write(0, 1, out);
    }
    Closure closure = Closure.read(List.of(file));
    Graph graph = graph(closure);
    List<String> queries = new ArrayList<>();
    IntStream.rangeClosed(1, Lubm.QUERIES).mapToObj(Lubm::query).forEach(queries::add);
    queries.add("SELECT ?organization { ?part <" + Lubm.NS + "subOrganizationOf> ?organization }");
    for (String query : queries) {
      Answer expected = Answer.EMPTY;
      try (QueryExec execution = QueryExec.graph(graph).query(query).build()) {
        var rows = execution.select();
        while (rows.hasNext()) {
          var row = rows.next();
          expected =
              expected.plus(rows.getResultVars().stream().map(row::get).map(Answer::cell).toList());
        }
      }
      assertThat(expected.rows()).as(query).isPositive();
      assertThat(closure.answer(query)).as(query).isEqualTo(expected);
    }
  }

  /** One member of each concept and one pair of each relation, so that every axiom takes part. */
  @Test
  void derivesTheTypesThatHermitDoes() throws OWLException {
    OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
    OWLDataFactory owl = manager.getOWLDataFactory();
    OWLOntology ontology =
        manager.loadOntologyFromOntologyDocument(
            new StringDocumentSource(Lubm.axioms(), "urn:lubm", new TurtleDocumentFormat(), null));
    List<Triple> data = new ArrayList<>();
    for (OWLClass concept : ontology.classesInSignature().toList()) {
      String member = concept.toStringID() + "-member";
      data.add(Triple.create(iri(member), RDF.Nodes.type, iri(concept.toStringID())));
      ontology.add(owl.getOWLClassAssertionAxiom(concept, owl.getOWLNamedIndividual(member)));
    }
    for (OWLObjectProperty relation : ontology.objectPropertiesInSignature().toList()) {
      String name = relation.toStringID();
      for (String object : List.of(name + "-object", Lubm.NS + "College-member")) {
        String subject = name + "-subject-" + data.size();
        data.add(Triple.create(iri(subject), iri(name), iri(object)));
        ontology.add(
            owl.getOWLObjectPropertyAssertionAxiom(
                relation, owl.getOWLNamedIndividual(subject), owl.getOWLNamedIndividual(object)));
      }
    }

    Graph closure = graph(Closure.of(data::forEach));
    OWLReasoner hermit = new ReasonerFactory().createReasoner(ontology);
    for (OWLNamedIndividual individual : ontology.individualsInSignature().toList()) {
      assertThat(
              closure
                  .find(iri(individual.toStringID()), RDF.Nodes.type, null)
                  .mapWith(Triple::getObject)
                  .toList())
          .as("%s", individual)
          .containsExactlyInAnyOrderElementsOf(
              hermit
                  .getTypes(individual)
                  .entities()
                  .filter(c -> !c.isOWLThing())
                  .map(c -> iri(c.toStringID()))
                  .toList());
    }
  }

  @Test
  void keepsTermsOfEveryKindAndDropsTheHeader() {
    String data = "<urn:s> <urn:p> 1, 'a'@en, 'a', '" + "é".repeat(20_000) + "', [ <urn:p> 1 ] .";
    String header = "<urn:o> a <" + OWL2.Ontology + ">; <" + OWL2.imports + "> <urn:i> .";
    Graph read = RDFParser.fromString(data + header, Lang.TURTLE).toGraph();
    Graph closure = graph(Closure.of(sink -> read.find().forEach(sink)));
    assertThat(closure.isIsomorphicWith(RDFParser.fromString(data, Lang.TURTLE).toGraph()))
        .isTrue();
  }

  @Test
  void namesAFileThatCannotBeRead(@TempDir Path folder) throws IOException {
    Path broken = Files.writeString(folder.resolve("broken.nt"), "<urn:s> <urn:p> .");
    assertThatThrownBy(() -> Closure.read(List.of(broken)))
        .isInstanceOf(CairnException.class)
        .hasMessageContainingAll("broken.nt", "line: 1");
  }

  @Test
  void theChecksumIgnoresTheOrderOfRowsAndNothingElse() {
    List<String> first = List.of("a", "bc");
    List<String> second = List.of("ab", "c");
    Answer answer = Answer.EMPTY.plus(first).plus(second);
    assertThat(Answer.EMPTY.plus(second).plus(first)).isEqualTo(answer);
    assertThat(Answer.EMPTY.plus(first).plus(first)).isNotEqualTo(answer);
    assertThat(Answer.EMPTY.plus(List.of("bc", "a")).plus(second)).isNotEqualTo(answer);
  }
}
