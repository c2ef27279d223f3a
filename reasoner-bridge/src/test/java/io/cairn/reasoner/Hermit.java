package io.cairn.reasoner;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.jena.graph.Triple;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLObjectPropertyExpression;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLSubClassOfAxiom;
import org.semanticweb.owlapi.model.OWLSubPropertyChainOfAxiom;
import org.semanticweb.owlapi.model.OWLTransitiveObjectPropertyAxiom;
import org.semanticweb.owlapi.model.SWRLAtom;
import org.semanticweb.owlapi.reasoner.OWLReasoner;

/** Asks HermiT, a reasoner for OWL 2 DL, what follows from a {@link RandomOntology} and data. */
final class Hermit {
  private static final OWLDataFactory OWL = OWLManager.getOWLDataFactory();

  private Hermit() {}

  /** Returns those of {@code claims} that do not follow. */
  static List<Triple> notEntailed(RandomOntology random, Set<Triple> data, Set<Triple> claims) {
    OWLOntology ontology = random.ontology();
    data.forEach(statement -> ontology.addAxiom(RandomOntology.asAxiom(statement)));
    // HermiT misses some walks along chains with inverses, and some members of nested unions. These
    // restatements say nothing that the axioms do not, and make it find them.
    for (OWLAxiom axiom : random.axioms()) {
      if (axiom instanceof OWLSubPropertyChainOfAxiom chain) {
        ontology.addAxiom(rule(chain.getPropertyChain(), chain.getSuperProperty()));
      } else if (axiom instanceof OWLTransitiveObjectPropertyAxiom transitive) {
        OWLObjectPropertyExpression property = transitive.getProperty();
        ontology.addAxiom(rule(List.of(property, property), property));
      } else if (axiom instanceof OWLSubClassOfAxiom sub) {
        sub.getSubClass()
            .disjunctSet()
            .forEach(
                part -> ontology.addAxiom(OWL.getOWLSubClassOfAxiom(part, sub.getSuperClass())));
      }
    }
    OWLReasoner hermit = new ReasonerFactory().createReasoner(ontology);
    try {
      assertThat(hermit.isConsistent()).isTrue();
      return Sets.difference(claims, data).stream()
          .filter(claim -> !hermit.isEntailed(RandomOntology.asClassAssertion(claim)))
          .toList();
    } finally {
      hermit.dispose();
    }
  }

  private static OWLAxiom rule(
      List<OWLObjectPropertyExpression> chain, OWLObjectPropertyExpression head) {
    return OWL.getSWRLRule(
        IntStream.range(0, chain.size()).mapToObj(i -> atom(chain.get(i), i, i + 1)).toList(),
        List.of(atom(head, 0, chain.size())));
  }

  private static SWRLAtom atom(OWLObjectPropertyExpression property, int from, int to) {
    return OWL.getSWRLObjectPropertyAtom(
        property.getNamedProperty(),
        OWL.getSWRLVariable("urn:variable:" + (property.isAnonymous() ? to : from)),
        OWL.getSWRLVariable("urn:variable:" + (property.isAnonymous() ? from : to)));
  }
}
