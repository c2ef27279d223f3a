package io.cairn.reasoner.internal.read;

import com.google.common.collect.ImmutableSet;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.util.ArrayList;
import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.semanticweb.owlapi.formats.TurtleDocumentFormat;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration;
import org.semanticweb.owlapi.rdf.rdfxml.parser.OWLRDFConsumer;

/** Maps the triples of a document to OWL axioms. */
final class RdfMapping {
  /** The predicates that nest one expression or list in another. */
  private static final ImmutableSet<Node> NESTING =
      Declarations.nodes(
          RDF.first,
          OWL2.intersectionOf,
          OWL2.unionOf,
          OWL2.complementOf,
          OWL2.datatypeComplementOf,
          OWL2.someValuesFrom,
          OWL2.allValuesFrom,
          OWL2.onClass,
          OWL2.onDataRange,
          OWL2.inverseOf);

  private RdfMapping() {}

  static void addTo(Axioms axioms, OntologyDocument document, List<Triple> triples, Header header) {
    rejectCycles(document, triples);
    OWLOntology ontology = OfflineOntologies.ontology(List.of());
    var format = new TurtleDocumentFormat();
    var consumer = new OWLRDFConsumer(ontology, new OWLOntologyLoaderConfiguration());
    consumer.setOntologyFormat(format);
    List<Triple> body = new ArrayList<>();
    for (Triple triple : triples) {
      if (triple.getObject().isTripleTerm()) {
        axioms.unparsed().add(NodeFmtLib.strNT(triple));
      } else if (triple.predicateMatches(OWL2.equivalentProperty.asNode())
          && !triple.getObject().isLiteral()) {
        // The OWL API takes an inclusion between properties of two kinds, but no equivalence.
        body.add(Triple.create(triple.getSubject(), RDFS.Nodes.subPropertyOf, triple.getObject()));
        body.add(Triple.create(triple.getObject(), RDFS.Nodes.subPropertyOf, triple.getSubject()));
      } else if (!isAboutOntology(triple, header)) {
        body.add(triple);
      }
    }
    try {
      Declarations.of(body, axioms).forEach(triple -> feed(consumer, triple));
      body.forEach(triple -> feed(consumer, triple));
      consumer.endModel();
    } catch (RuntimeException e) {
      throw document.error(0, "cannot be read as OWL: " + OntologyDocument.reason(e), e);
    }
    axioms.add(ontology, format);
  }

  private static boolean isAboutOntology(Triple triple, Header header) {
    if (triple.predicateMatches(OWL2.imports.asNode())
        || triple.predicateMatches(OWL2.versionIRI.asNode())) {
      return true;
    }
    IRI predicate = IRI.create(triple.getPredicate().getURI());
    return header.subjects().contains(triple.getSubject())
        && (triple.predicateMatches(RDF.Nodes.type)
            || !predicate.isReservedVocabulary()
            || predicate.isBuiltinAnnotationProperty());
  }

  /** The OWL API would follow a list or an expression that contains itself for ever. */
  private static void rejectCycles(OntologyDocument document, List<Triple> triples) {
    MutableGraph<Node> nesting = GraphBuilder.directed().allowsSelfLoops(true).build();
    for (Triple triple : triples) {
      if (triple.predicateMatches(RDF.Nodes.rest)
          || (triple.getSubject().isBlank() && NESTING.contains(triple.getPredicate()))) {
        nesting.putEdge(triple.getSubject(), triple.getObject());
      }
    }
    if (Graphs.hasCycle(nesting)) {
      throw document.error(0, "a list or an anonymous expression contains itself", null);
    }
  }

  private static void feed(OWLRDFConsumer consumer, Triple triple) {
    String subject = name(triple.getSubject());
    String predicate = name(triple.getPredicate());
    Node object = triple.getObject();
    if (object.isLiteral()) {
      consumer.statementWithLiteralValue(
          subject,
          predicate,
          object.getLiteralLexicalForm(),
          object.getLiteralLanguage(),
          object.getLiteralDatatypeURI());
    } else {
      consumer.statementWithResourceValue(subject, predicate, name(object));
    }
  }

  private static String name(Node node) {
    return node.isBlank() ? "_:genid" + node.getBlankNodeLabel() : node.getURI();
  }
}
