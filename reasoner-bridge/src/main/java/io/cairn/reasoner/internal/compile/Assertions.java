package io.cairn.reasoner.internal.compile;

import com.google.common.collect.ImmutableSet;
import io.cairn.internal.index.ontology.Role;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.semanticweb.owlapi.model.OWLAnnotationAssertionAxiom;
import org.semanticweb.owlapi.model.OWLClass;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLIndividual;
import org.semanticweb.owlapi.model.OWLPropertyAssertionAxiom;

/** What an ontology says about individuals, and the text of its concepts and relations. */
final class Assertions {
  private static final ImmutableSet<Node> TEXT =
      Stream.of(RDFS.label, RDFS.comment, SKOS.prefLabel, SKOS.altLabel, SKOS.hiddenLabel)
          .map(property -> property.asNode())
          .collect(ImmutableSet.toImmutableSet());

  private final OwlTerms terms;
  private final Set<Triple> facts = new HashSet<>();
  private final Set<Triple> annotations = new HashSet<>();

  Assertions(OwlTerms terms) {
    this.terms = terms;
  }

  void addType(OWLIndividual individual, OWLClass type) {
    if (!OwlTerms.isTop(type)) {
      facts.add(Triple.create(terms.of(individual), RDF.Nodes.type, OwlTerms.iri(type)));
    }
  }

  void addValue(OWLPropertyAssertionAxiom<?, ?> axiom) {
    Role role = OwlTerms.role(axiom.getProperty());
    Node subject = terms.of(axiom.getSubject());
    Node object = terms.of(axiom.getObject());
    facts.add(
        role.inverted()
            ? Triple.create(object, role.relation(), subject)
            : Triple.create(subject, role.relation(), object));
  }

  /** Adds both directions, as the axiom no longer tells which of them was written. */
  void addSame(List<OWLIndividual> individuals) {
    for (int i = 1; i < individuals.size(); i++) {
      Node a = terms.of(individuals.get(i - 1));
      Node b = terms.of(individuals.get(i));
      facts.add(Triple.create(a, OWL2.sameAs.asNode(), b));
      facts.add(Triple.create(b, OWL2.sameAs.asNode(), a));
    }
  }

  void addAnnotation(OWLAnnotationAssertionAxiom axiom) {
    annotations.add(
        Triple.create(
            terms.of(axiom.getSubject()),
            OwlTerms.iri(axiom.getProperty()),
            terms.of(axiom.getValue())));
  }

  /**
   * Returns the statements in a fixed order. An annotation of an individual is a statement like any
   * other: it is how OWL reads a triple whose property is not declared.
   */
  List<Triple> triples(Set<Node> conceptsAndRelations, Set<OWLEntity> signature) {
    Set<Node> vocabulary =
        signature.stream()
            .filter(entity -> !entity.isOWLNamedIndividual())
            .map(OwlTerms::iri)
            .collect(Collectors.toSet());
    Predicate<Triple> kept =
        triple ->
            conceptsAndRelations.contains(triple.getSubject())
                ? TEXT.contains(triple.getPredicate())
                : !vocabulary.contains(triple.getSubject());
    SortedMap<String, Triple> sorted = new TreeMap<>();
    Stream.concat(facts.stream(), annotations.stream().filter(kept))
        .forEach(triple -> sorted.put(NodeFmtLib.strNT(triple), triple));
    return List.copyOf(sorted.values());
  }
}
