package io.cairn.reasoner.internal.read;

import com.google.common.collect.ImmutableSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.rdf.model.Resource;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.XSD;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDeclarationAxiom;
import org.semanticweb.owlapi.model.OWLEntity;
import org.semanticweb.owlapi.vocab.OWL2Datatype;

/**
 * The declarations that a graph has, inherits from its imports, or leaves out. The OWL API must
 * have them before the other triples: it guesses from what it has seen so far, and takes the
 * properties of a plain RDFS vocabulary for annotations.
 */
public final class Declarations {
  private static final Node CLASS = OWL2.Class.asNode();
  private static final Node DATATYPE = RDFS.Datatype.asNode();
  private static final Node OBJECT_PROPERTY = OWL2.ObjectProperty.asNode();
  private static final Node DATA_PROPERTY = OWL2.DatatypeProperty.asNode();
  private static final ImmutableSet<Node> CLASS_KINDS =
      nodes(OWL2.Class, RDFS.Class, RDFS.Datatype);
  private static final ImmutableSet<Node> PROPERTY_KINDS =
      nodes(OWL2.ObjectProperty, OWL2.DatatypeProperty, OWL2.AnnotationProperty);
  private static final ImmutableSet<Node> PROPERTY_TYPES =
      nodes(
          RDF.Property,
          OWL2.FunctionalProperty,
          OWL2.InverseFunctionalProperty,
          OWL2.SymmetricProperty,
          OWL2.TransitiveProperty);
  private static final ImmutableSet<Node> FROM_PROPERTY =
      nodes(RDFS.domain, RDFS.range, RDFS.subPropertyOf, OWL2.inverseOf, OWL2.propertyChainAxiom);
  private static final ImmutableSet<Node> TO_PROPERTY =
      nodes(RDFS.subPropertyOf, OWL2.inverseOf, OWL2.onProperty);
  private static final ImmutableSet<Node> FILLERS =
      nodes(RDFS.range, OWL2.someValuesFrom, OWL2.allValuesFrom, OWL2.hasValue, OWL2.onDataRange);
  private static final ImmutableSet<String> RDF_DATATYPES =
      ImmutableSet.of("langString", "dirLangString", "PlainLiteral", "XMLLiteral", "HTML", "JSON");

  private final Set<Triple> declarations = new LinkedHashSet<>();

  private Declarations() {}

  /** Tells the datatypes that need no declaration. */
  public static boolean isBuiltInDatatype(String iri) {
    return iri.startsWith(XSD.NS)
        || OWL2Datatype.isBuiltIn(IRI.create(iri))
        || (iri.startsWith(RDF.uri) && RDF_DATATYPES.contains(iri.substring(RDF.uri.length())));
  }

  static Set<Triple> of(List<Triple> triples, Axioms imported) {
    var all = new Declarations();
    all.addStated(triples);
    all.addInherited(triples, imported);
    all.addFromValues(triples);
    all.addRemainingProperties(triples);
    all.addEquivalents(triples);
    return all.declarations;
  }

  static ImmutableSet<Node> nodes(Resource... terms) {
    return Stream.of(terms).map(term -> term.asNode()).collect(ImmutableSet.toImmutableSet());
  }

  private void addStated(List<Triple> triples) {
    for (Triple triple : triples) {
      Node object = triple.getObject();
      if (triple.predicateMatches(RDF.Nodes.type)
          && triple.getSubject().isURI()
          && (CLASS_KINDS.contains(object) || PROPERTY_KINDS.contains(object))) {
        declarations.add(triple);
      } else if (object.isURI() && isBuiltInDatatype(object.getURI())) {
        declare(object, DATATYPE);
      }
    }
  }

  private void addInherited(List<Triple> triples, Axioms imported) {
    Set<Node> mentioned = new HashSet<>();
    triples.forEach(
        t -> Collections.addAll(mentioned, t.getSubject(), t.getPredicate(), t.getObject()));
    for (OWLAxiom axiom : imported.axioms()) {
      if (axiom instanceof OWLDeclarationAxiom declaration) {
        OWLEntity entity = declaration.getEntity();
        Node term = NodeFactory.createURI(entity.toStringID());
        if (mentioned.contains(term)) {
          declare(term, NodeFactory.createURI(entity.getEntityType().getIRI().toString()));
        }
      }
    }
  }

  /** A property whose values are literals is a data property, and the other way round. */
  private void addFromValues(List<Triple> triples) {
    Map<Node, Node> restricted = new HashMap<>();
    triples.stream()
        .filter(triple -> triple.predicateMatches(OWL2.onProperty.asNode()))
        .forEach(triple -> restricted.put(triple.getSubject(), triple.getObject()));
    for (Triple triple : triples) {
      if (FILLERS.contains(triple.getPredicate())) {
        Node property = restricted.getOrDefault(triple.getSubject(), triple.getSubject());
        Node filler = triple.getObject();
        if (filler.isLiteral() || has(filler, DATATYPE)) {
          declareUnless(PROPERTY_KINDS, property, DATA_PROPERTY);
        } else if (!triple.predicateMatches(OWL2.hasValue.asNode())) {
          declareUnless(CLASS_KINDS, filler, has(property, DATA_PROPERTY) ? DATATYPE : CLASS);
        }
      }
    }
  }

  private void addRemainingProperties(List<Triple> triples) {
    for (Triple triple : triples) {
      if (FROM_PROPERTY.contains(triple.getPredicate())
          || (triple.predicateMatches(RDF.Nodes.type)
              && PROPERTY_TYPES.contains(triple.getObject()))) {
        declareUnless(PROPERTY_KINDS, triple.getSubject(), OBJECT_PROPERTY);
      }
      if (TO_PROPERTY.contains(triple.getPredicate())) {
        declareUnless(PROPERTY_KINDS, triple.getObject(), OBJECT_PROPERTY);
      }
    }
  }

  /** Left to itself, the OWL API takes two equivalent terms that it does not know for datatypes. */
  private void addEquivalents(List<Triple> triples) {
    Set<Node> dataRanges = new HashSet<>();
    for (Triple triple : triples) {
      if (triple.predicateMatches(OWL2.onDatatype.asNode())
          || (triple.predicateMatches(RDF.Nodes.type) && triple.getObject().equals(DATATYPE))) {
        dataRanges.add(triple.getSubject());
      }
    }
    for (Triple triple : triples) {
      if (triple.predicateMatches(OWL2.equivalentClass.asNode())) {
        List<Node> sides = List.of(triple.getSubject(), triple.getObject());
        boolean data = sides.stream().anyMatch(s -> dataRanges.contains(s) || has(s, DATATYPE));
        sides.forEach(side -> declareUnless(CLASS_KINDS, side, data ? DATATYPE : CLASS));
      }
    }
  }

  private void declareUnless(Set<Node> kinds, Node term, Node kind) {
    if (term.isURI()
        && !IRI.create(term.getURI()).isReservedVocabulary()
        && kinds.stream().noneMatch(known -> has(term, known))) {
      declare(term, kind);
    }
  }

  private void declare(Node term, Node kind) {
    declarations.add(Triple.create(term, RDF.Nodes.type, kind));
  }

  private boolean has(Node term, Node kind) {
    return declarations.contains(Triple.create(term, RDF.Nodes.type, kind));
  }
}
