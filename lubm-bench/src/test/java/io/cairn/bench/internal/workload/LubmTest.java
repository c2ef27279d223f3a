package io.cairn.bench.internal.workload;

import static org.assertj.core.api.Assertions.assertThat;

import io.cairn.Ontology;
import io.cairn.reasoner.OntologyCompiler;
import io.cairn.testing.PublicData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.query.QueryFactory;
import org.apache.jena.sparql.algebra.Algebra;
import org.apache.jena.sparql.algebra.OpVars;
import org.apache.jena.sparql.algebra.op.OpBGP;
import org.apache.jena.sparql.algebra.op.OpProject;
import org.apache.jena.sparql.core.Var;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.model.OWLException;
import org.semanticweb.owlapi.model.OWLLogicalAxiom;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

class LubmTest {
  @Test
  void axiomsAreEquivalentToTheOfficialOntology() throws IOException, OWLException {
    OWLOntology official = load(Files.readString(PublicData.file("lubm/univ-bench.ttl")));
    OWLOntology ours = load(Lubm.axioms());
    assertThat(ours.getLogicalAxiomCount()).isGreaterThan(80);
    assertThat(notEntailed(ours, official)).isEmpty();
    assertThat(notEntailed(official, ours)).isEmpty();
  }

  @Test
  void axiomsCompile(@TempDir Path folder) throws IOException {
    Ontology ontology =
        new OntologyCompiler().compile(Files.writeString(folder.resolve("a.ttl"), Lubm.axioms()));
    assertThat(ontology.conceptCount()).isEqualTo(43);
    assertThat(ontology.relationCount()).isEqualTo(32);
    assertThat(ontology.unusedAxioms())
        .containsOnlyKeys("existential restrictions as superclasses");
  }

  @Test
  void queriesHaveTheOfficialAlgebra() throws IOException {
    for (int number = 1; number <= Lubm.QUERIES; number++) {
      String official = Files.readString(PublicData.file("lubm/queries/q" + number + ".rq"));
      assertThat(patterns(Lubm.query(number))).as("query %d", number).isEqualTo(patterns(official));
    }
  }

  /** Names each variable by its column: these queries select all of theirs. */
  private static Set<Triple> patterns(String sparql) {
    var select = (OpProject) Algebra.compile(QueryFactory.create(sparql));
    List<Triple> patterns = ((OpBGP) select.getSubOp()).getPattern().getList();
    assertThat(select.getVars())
        .containsExactlyInAnyOrderElementsOf(OpVars.visibleVars(select.getSubOp()));
    UnaryOperator<Node> rename =
        node -> node instanceof Var name ? Var.alloc("c" + select.getVars().indexOf(name)) : node;
    return patterns.stream()
        .map(
            p ->
                Triple.create(
                    rename.apply(p.getSubject()), p.getPredicate(), rename.apply(p.getObject())))
        .collect(Collectors.toSet());
  }

  private static OWLOntology load(String turtle) throws OWLException {
    return OWLManager.createOWLOntologyManager()
        .loadOntologyFromOntologyDocument(
            new StringDocumentSource(turtle, "urn:lubm", new TurtleDocumentFormat(), null));
  }

  private static List<OWLLogicalAxiom> notEntailed(OWLOntology premises, OWLOntology claims) {
    OWLReasoner hermit = new ReasonerFactory().createReasoner(premises);
    return claims.logicalAxioms().filter(axiom -> !hermit.isEntailed(axiom)).toList();
  }
}
