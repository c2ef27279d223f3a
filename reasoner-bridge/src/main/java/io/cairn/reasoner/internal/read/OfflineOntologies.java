package io.cairn.reasoner.internal.read;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLDatatype;
import org.semanticweb.owlapi.model.OWLImportsDeclaration;
import org.semanticweb.owlapi.model.OWLLiteral;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyCreationException;
import org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import uk.ac.manchester.cs.owl.owlapi.OWLDataFactoryImpl;
import uk.ac.manchester.cs.owl.owlapi.OWLLiteralImpl;
import uk.ac.manchester.cs.owl.owlapi.OWLOntologyFactoryImpl;
import uk.ac.manchester.cs.owl.owlapi.OWLOntologyManagerImpl;
import uk.ac.manchester.cs.owl.owlapi.concurrent.NoOpReadWriteLock;
import uk.ac.manchester.cs.owl.owlapi.concurrent.NonConcurrentOWLOntologyBuilder;

/** Makes OWL API ontologies that cannot load anything by themselves. */
public final class OfflineOntologies {
  /** Keeps lexical forms as written, as the index does: the stock factory makes "1" "true". */
  public static final OWLDataFactory FACTORY =
      new OWLDataFactoryImpl() {
        @Override
        public OWLLiteral getOWLLiteral(String text, OWLDatatype type) {
          return type.isBoolean() || type.isInteger() || type.isDouble() || type.isFloat()
              ? new OWLLiteralImpl(text, "", type)
              : super.getOWLLiteral(text, type);
        }
      };

  private OfflineOntologies() {}

  /** Returns a new ontology of these axioms. */
  public static OWLOntology ontology(Collection<? extends OWLAxiom> axioms) {
    OWLOntology ontology = create(new OWLOntologyManagerImpl(FACTORY, new NoOpReadWriteLock()));
    ontology.addAxioms(axioms);
    return ontology;
  }

  /**
   * Returns an ontology for a parser to fill.
   *
   * @param importer takes the IRI of an import, and returns the declarations known after it
   */
  static OWLOntology parserTarget(Function<String, List<OWLAxiom>> importer) {
    return create(
        new OWLOntologyManagerImpl(FACTORY, new NoOpReadWriteLock()) {
          private final Map<OWLImportsDeclaration, OWLOntology> imported = new HashMap<>();

          @Override
          public void makeLoadImportRequest(
              OWLImportsDeclaration declaration, OWLOntologyLoaderConfiguration configuration) {
            imported.put(
                declaration,
                OfflineOntologies.ontology(importer.apply(declaration.getIRI().toString())));
          }

          @Override
          public @Nullable OWLOntology getImportedOntology(OWLImportsDeclaration declaration) {
            return imported.get(declaration);
          }
        });
  }

  private static OWLOntology create(OWLOntologyManager manager) {
    manager
        .getOntologyFactories()
        .add(new OWLOntologyFactoryImpl(new NonConcurrentOWLOntologyBuilder()));
    try {
      return manager.createOntology();
    } catch (OWLOntologyCreationException e) {
      throw new IllegalStateException("an empty ontology could not be created", e);
    }
  }
}
