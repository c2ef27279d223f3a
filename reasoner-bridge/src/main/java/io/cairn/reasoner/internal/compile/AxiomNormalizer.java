package io.cairn.reasoner.internal.compile;

import com.google.common.collect.ImmutableSet;
import io.cairn.reasoner.internal.read.Declarations;
import io.cairn.reasoner.internal.read.OfflineOntologies;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAnnotationAssertionAxiom;
import org.semanticweb.owlapi.model.OWLAnnotationProperty;
import org.semanticweb.owlapi.model.OWLAnnotationPropertyDomainAxiom;
import org.semanticweb.owlapi.model.OWLAnnotationPropertyRangeAxiom;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDatatype;
import org.semanticweb.owlapi.model.OWLDeclarationAxiom;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.model.OWLSubAnnotationPropertyOfAxiom;
import org.semanticweb.owlapi.model.OWLSubPropertyAxiom;

/**
 * Brings axioms into the forms that the translation and the reasoner take, and reports the rest.
 */
final class AxiomNormalizer {
  /** Where the OWL API invents classes, to stand for the expressions that it could not read. */
  private static final String ERRORS = "http://org.semanticweb.owlapi/error#";

  private static final ImmutableSet<String> BUILT_IN =
      ImmutableSet.of(
          RDF.uri + "type",
          RDFS.uri + "subClassOf",
          RDFS.uri + "subPropertyOf",
          RDFS.uri + "domain",
          RDFS.uri + "range");
  private static final OWLDataFactory FACTORY = OfflineOntologies.FACTORY;

  private AxiomNormalizer() {}

  /** Returns the axioms to go on with, sorted so that the rules come in a fixed order. */
  static List<OWLAxiom> of(Set<OWLAxiom> axioms, UnusedReport unused) {
    Set<IRI> datatypes =
        axioms.stream()
            .filter(OWLDeclarationAxiom.class::isInstance)
            .flatMap(OWLAxiom::datatypesInSignature)
            .map(OWLDatatype::getIRI)
            .collect(Collectors.toSet());
    List<OWLAxiom> kept = new ArrayList<>();
    for (OWLAxiom original : axioms) {
      OWLAxiom axiom = asLogical(original, datatypes);
      if (axiom.signature().anyMatch(AxiomNormalizer::isMalformed)) {
        unused.add(UnusedReason.MALFORMED, axiom);
      } else if (axiom instanceof OWLAnnotationAssertionAxiom note
          && isReserved(note.getProperty())) {
        unused.add(UnusedReason.UNPARSED, axiom);
      } else if (axiom.signature().noneMatch(AxiomNormalizer::isBuiltInProperty)) {
        kept.add(axiom);
      } else if (axiom.isLogicalAxiom() && !isBelowTop(axiom)) {
        unused.add(UnusedReason.BUILT_IN, axiom);
      }
    }
    Collections.sort(kept);
    return kept;
  }

  /** RDFS gives the axioms of an annotation property the meaning that they have for any other. */
  private static OWLAxiom asLogical(OWLAxiom axiom, Set<IRI> datatypes) {
    if (axiom instanceof OWLSubAnnotationPropertyOfAxiom sub) {
      return FACTORY.getOWLSubObjectPropertyOfAxiom(
          FACTORY.getOWLObjectProperty(sub.getSubProperty()),
          FACTORY.getOWLObjectProperty(sub.getSuperProperty()));
    } else if (axiom instanceof OWLAnnotationPropertyDomainAxiom domain) {
      return FACTORY.getOWLObjectPropertyDomainAxiom(
          FACTORY.getOWLObjectProperty(domain.getProperty()),
          FACTORY.getOWLClass(domain.getDomain()));
    } else if (axiom instanceof OWLAnnotationPropertyRangeAxiom range) {
      IRI type = range.getRange();
      return datatypes.contains(type) || Declarations.isBuiltInDatatype(type.toString())
          ? FACTORY.getOWLDataPropertyRangeAxiom(
              FACTORY.getOWLDataProperty(range.getProperty()), FACTORY.getOWLDatatype(type))
          : FACTORY.getOWLObjectPropertyRangeAxiom(
              FACTORY.getOWLObjectProperty(range.getProperty()), FACTORY.getOWLClass(type));
    }
    return axiom;
  }

  /** The OWL API reads any triple with a literal as an annotation, be it of rdfs:subClassOf. */
  private static boolean isReserved(OWLAnnotationProperty property) {
    return property.getIRI().isReservedVocabulary() && !property.isBuiltIn();
  }

  private static boolean isMalformed(OWLEntity entity) {
    return entity.toStringID().startsWith(ERRORS) || entity.toStringID().startsWith("_:");
  }

  /** Tells the properties that have a meaning of their own, which no ontology can add to. */
  private static boolean isBuiltInProperty(OWLEntity entity) {
    String iri = entity.toStringID();
    return (entity.isOWLObjectProperty() || entity.isOWLDataProperty())
        && (BUILT_IN.contains(iri)
            || (iri.startsWith(OWL2.NS) && !entity.getIRI().isBuiltinAnnotationProperty()));
  }

  private static boolean isBelowTop(OWLAxiom axiom) {
    return axiom instanceof OWLSubPropertyAxiom<?> sub && sub.getSuperProperty().isTopEntity();
  }
}
