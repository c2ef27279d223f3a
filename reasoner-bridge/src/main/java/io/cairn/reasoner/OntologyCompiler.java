package io.cairn.reasoner;

import static java.util.Objects.requireNonNull;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Ontology;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import io.cairn.reasoner.internal.compile.Translation;
import io.cairn.reasoner.internal.compile.UnusedReport;
import io.cairn.reasoner.internal.read.Axioms;
import io.cairn.reasoner.internal.read.ImportClosure;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.OWLReasonerFactory;

/**
 * Reads an ontology, classifies it, and compiles it to the rules that an index applies.
 *
 * <pre>{@code
 * Ontology ontology = new OntologyCompiler().compile(Path.of("university.ttl"));
 * }</pre>
 *
 * <p>A compiler is immutable, and may be shared between threads if its reasoner factory and its
 * listener may.
 */
public final class OntologyCompiler {
  private final OWLReasonerFactory reasoner;
  private final @Nullable Path catalog;
  private final boolean networkImports;
  private final boolean mergeIndividuals;
  private final Consumer<UnusedAxiom> listener;

  /** Creates a compiler that classifies with ELK, stays off the network and merges nothing. */
  public OntologyCompiler() {
    this(new ElkReasonerFactory(), null, false, false, axiom -> {});
  }

  private OntologyCompiler(
      OWLReasonerFactory reasoner,
      @Nullable Path catalog,
      boolean networkImports,
      boolean mergeIndividuals,
      Consumer<UnusedAxiom> listener) {
    this.reasoner = requireNonNull(reasoner);
    this.catalog = catalog;
    this.networkImports = networkImports;
    this.mergeIndividuals = mergeIndividuals;
    this.listener = requireNonNull(listener);
  }

  /** Returns a compiler that classifies with another reasoner. */
  public OntologyCompiler withReasoner(OWLReasonerFactory reasoner) {
    return new OntologyCompiler(reasoner, catalog, networkImports, mergeIndividuals, listener);
  }

  /**
   * Returns a compiler that finds imports through this XML catalog, in place of the {@code
   * catalog-v001.xml} beside the ontology.
   */
  public OntologyCompiler withCatalog(Path catalog) {
    return new OntologyCompiler(reasoner, catalog, networkImports, mergeIndividuals, listener);
  }

  /** Returns a compiler that may, or may not, fetch the imports that it has no local file for. */
  public OntologyCompiler withNetworkImports(boolean networkImports) {
    return new OntologyCompiler(reasoner, catalog, networkImports, mergeIndividuals, listener);
  }

  /**
   * Returns a compiler whose ontologies do, or do not, merge the individuals that {@code
   * owl:sameAs} or an inverse functional property makes the same.
   */
  public OntologyCompiler withMergedIndividuals(boolean mergeIndividuals) {
    return new OntologyCompiler(reasoner, catalog, networkImports, mergeIndividuals, listener);
  }

  /** Returns a compiler that tells {@code listener} of each axiom that it counts as unused. */
  public OntologyCompiler withUnusedAxiomListener(Consumer<UnusedAxiom> listener) {
    return new OntologyCompiler(reasoner, catalog, networkImports, mergeIndividuals, listener);
  }

  /**
   * Compiles a file and all that it imports. The content tells its syntax and compression.
   *
   * @throws CairnException if a file is missing or malformed, an import cannot be found, or the
   *     ontology is inconsistent
   */
  public Ontology compile(Path file) {
    return compile(file.toString(), () -> ImportClosure.read(file, catalog, networkImports));
  }

  /**
   * Compiles a loaded ontology and all that it imports, and leaves them as they are.
   *
   * @throws CairnException if an import is not loaded, or the ontology is inconsistent
   */
  public Ontology compile(OWLOntology ontology) {
    String name = ontology.getOntologyID().getOntologyIRI().map(IRI::toString).orElse("ontology");
    return compile(name, () -> Axioms.of(ontology));
  }

  private Ontology compile(String name, Supplier<Axioms> source) {
    var unused = new UnusedReport();
    RuleSet rules;
    try {
      rules = Translation.of(name, source.get(), reasoner, mergeIndividuals, unused);
    } catch (StackOverflowError e) {
      // The parsers, the reasoners and the translation all recurse on the depth of an expression.
      throw new CairnException(Kind.INPUT, name + ": an expression is nested too deeply", e);
    }
    unused.forEach((kind, axiom) -> listener.accept(new UnusedAxiom(kind, axiom)));
    return Ontology.fromBytes(RuleCodec.encode(rules));
  }
}
