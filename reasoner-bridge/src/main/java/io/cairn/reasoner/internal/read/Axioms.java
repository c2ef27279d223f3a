package io.cairn.reasoner.internal.read;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.semanticweb.owlapi.io.RDFLiteral;
import org.semanticweb.owlapi.io.RDFParserMetaData;
import org.semanticweb.owlapi.io.RDFTriple;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDocumentFormat;
import org.semanticweb.owlapi.model.OWLImportsDeclaration;
import org.semanticweb.owlapi.model.OWLOntology;

/**
 * What an ontology and its imports say.
 *
 * @param axioms the axioms, without their own annotations
 * @param unparsed the RDF triples that belong to no axiom, in N-Triples
 */
public record Axioms(Set<OWLAxiom> axioms, Set<String> unparsed) {
  static Axioms empty() {
    return new Axioms(new HashSet<>(), new HashSet<>());
  }

  /** Collects the axioms of an ontology that the caller has loaded. */
  public static Axioms of(OWLOntology ontology) {
    Axioms all = empty();
    for (OWLOntology part : ontology.importsClosure().toList()) {
      for (OWLImportsDeclaration declaration : part.importsDeclarations().toList()) {
        if (part.getOWLOntologyManager().getImportedOntology(declaration) == null) {
          throw new CairnException(
              Kind.INPUT, "the import <" + declaration.getIRI() + "> is not loaded");
        }
      }
      all.add(part, part.getFormat());
    }
    return all;
  }

  void add(OWLOntology ontology, @Nullable OWLDocumentFormat format) {
    ontology.axioms().forEach(axiom -> axioms.add(axiom.getAxiomWithoutAnnotations()));
    if (format != null
        && format.getOntologyLoaderMetaData().orElse(null) instanceof RDFParserMetaData parsed) {
      parsed.getUnparsedTriples().forEach(this::addLeftover);
    }
  }

  private void addLeftover(RDFTriple triple) {
    IRI predicate = triple.getPredicate().getIRI();
    if (!predicate.isReservedVocabulary()
        && !triple.getSubject().isAnonymous()
        && triple.getObject() instanceof RDFLiteral literal) {
      // OWL has no axiom for an object property with a literal, which is plain data in RDF.
      OWLDataFactory factory = OfflineOntologies.FACTORY;
      axioms.add(
          factory.getOWLAnnotationAssertionAxiom(
              factory.getOWLAnnotationProperty(predicate),
              triple.getSubject().getIRI(),
              literal.hasLang()
                  ? factory.getOWLLiteral(literal.getLexicalValue(), literal.getLang())
                  : factory.getOWLLiteral(
                      literal.getLexicalValue(), factory.getOWLDatatype(literal.getDatatype()))));
    } else {
      unparsed.add(
          triple.getSubject().ntriplesString()
              + " "
              + triple.getPredicate().ntriplesString()
              + " "
              + triple.getObject().ntriplesString()
              + " .");
    }
  }
}
