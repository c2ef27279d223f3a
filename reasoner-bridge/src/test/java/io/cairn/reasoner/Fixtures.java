package io.cairn.reasoner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.Ontology;
import io.cairn.internal.index.ontology.RuleCodec;
import io.cairn.internal.index.ontology.RuleSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.apache.jena.vocabulary.SKOS;
import org.apache.jena.vocabulary.XSD;

/** Short ways to write ontologies and statements in the namespace {@code urn:test:}. */
final class Fixtures {
  static final String PREFIXES =
      "@prefix : <urn:test:> . @prefix owl: <%s> . @prefix rdfs: <%s> . @prefix rdf: <%s> . @prefix xsd: <%s> . @prefix skos: <%s> .\n"
          .formatted(OWL2.NS, RDFS.uri, RDF.uri, XSD.NS, SKOS.uri);

  private Fixtures() {}

  static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String functional(String axioms) {
    return "Prefix(:=<urn:test:>)\nOntology(\n" + axioms + "\n)\n";
  }

  static Node term(String name) {
    return NodeFactory.createURI(RandomOntology.NS + name);
  }

  static Set<Triple> triples(String turtle) {
    return RDFParser.fromString(PREFIXES + turtle, Lang.TURTLE).toGraph().find().toSet();
  }

  static RuleSet rules(Ontology ontology) {
    return RuleCodec.decode(ontology.toBytes());
  }

  /** Returns the message of the input error that {@code action} must end in. */
  static String failure(Runnable action) {
    CairnException failure = catchThrowableOfType(CairnException.class, action::run);
    assertThat(failure).as("a failure").isNotNull();
    assertThat(failure.kind()).isEqualTo(Kind.INPUT);
    assertThat(failure.getMessage()).hasLineCount(1).hasSizeLessThan(600);
    return failure.getMessage();
  }
}
