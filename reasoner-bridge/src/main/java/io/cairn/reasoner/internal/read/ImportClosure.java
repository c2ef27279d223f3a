package io.cairn.reasoner.internal.read;

import java.net.URI;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;
import org.semanticweb.owlapi.model.OWLDeclarationAxiom;
import org.semanticweb.owlapi.model.OWLOntology;

/** Reads a file and all that it imports, each document once and its imports before it. */
public final class ImportClosure {
  private final Locations locations;
  private final boolean network;
  private final Axioms axioms = Axioms.empty();
  private final Set<URI> opened = new HashSet<>();

  /** The ontologies that need no reading: those begun, and the vocabularies that OWL builds in. */
  private final Set<String> names =
      Stream.of(RDF.uri, RDFS.uri, OWL2.NS, XSD.NS)
          .map(Header::normalize)
          .collect(Collectors.toCollection(HashSet::new));

  private ImportClosure(Locations locations, boolean network) {
    this.network = network;
    this.locations = locations;
  }

  public static Axioms read(Path file, @Nullable Path catalog, boolean network) {
    var closure = new ImportClosure(new Locations(file, catalog, network), network);
    closure.add(OntologyDocument.read(file, OntologyDocument.MAX_LENGTH));
    return closure.axioms;
  }

  private void add(OntologyDocument document) {
    if (!opened.add(document.location())) {
      return;
    }
    OntologySyntax syntax = OntologySyntax.of(document);
    if (syntax.isRdf()) {
      List<Triple> triples = RdfReader.read(document, syntax, network);
      Header header = Header.of(triples);
      names.addAll(header.names());
      header.imports().forEach(iri -> addImport(iri, document));
      RdfMapping.addTo(axioms, document, triples, header);
    } else {
      names.addAll(Header.names(document, syntax));
      OWLOntology ontology =
          OfflineOntologies.parserTarget(
              iri -> {
                addImport(iri, document);
                return axioms.axioms().stream()
                    .filter(OWLDeclarationAxiom.class::isInstance)
                    .toList();
              });
      OwlReader.read(document, syntax, ontology);
      axioms.add(ontology, null);
    }
  }

  private void addImport(String iri, OntologyDocument from) {
    if (names.add(Header.normalize(iri))) {
      add(locations.open(iri, from));
    }
  }
}
