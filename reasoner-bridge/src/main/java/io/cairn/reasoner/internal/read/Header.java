package io.cairn.reasoner.internal.read;

import com.google.common.base.CharMatcher;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.vocabulary.OWL2;
import org.apache.jena.vocabulary.RDF;

/**
 * What a document says of the ontology itself.
 *
 * @param subjects the nodes that stand for the ontology
 * @param names its IRI and version IRI, {@linkplain #normalize normalized}
 */
record Header(Set<Node> subjects, Set<String> names, SortedSet<String> imports) {
  private static final Pattern TEXT_HEADER =
      Pattern.compile("(?m)^[^#\\r\\n]*?\\bOntology\\s*[(:]\\s*<([^>]*)>(?:\\s*<([^>]*)>)?");
  private static final Pattern XML_HEADER =
      Pattern.compile("\\b(?:ontologyIRI|versionIRI)\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)')");

  static Header of(List<Triple> triples) {
    var header = new Header(new HashSet<>(), new HashSet<>(), new TreeSet<>());
    for (Triple triple : triples) {
      Node object = triple.getObject();
      if (triple.predicateMatches(RDF.Nodes.type) && object.equals(OWL2.Ontology.asNode())) {
        header.subjects.add(triple.getSubject());
        header.names.add(normalize(triple.getSubject().toString()));
      } else if (triple.predicateMatches(OWL2.versionIRI.asNode())) {
        header.names.add(normalize(object.toString()));
      } else if (triple.predicateMatches(OWL2.imports.asNode())) {
        header.imports.add(object.isLiteral() ? object.getLiteralLexicalForm() : object.toString());
      }
    }
    return header;
  }

  /** Returns the names in an OWL syntax, whose parser would need the imports to tell them. */
  static Set<String> names(OntologyDocument document, OntologySyntax syntax) {
    return (syntax == OntologySyntax.OWL_XML
            ? XML_HEADER.matcher(Xml.expanded(document)).results().limit(2)
            : TEXT_HEADER.matcher(document.text()).results().limit(1))
        .flatMap(match -> Stream.of(match.group(1), match.group(2)))
        .filter(Objects::nonNull)
        .map(Header::normalize)
        .collect(Collectors.toSet());
  }

  /** Drops a final {@code #} or {@code /}: imports often name the namespace for the ontology. */
  static String normalize(String iri) {
    return CharMatcher.anyOf("#/").trimTrailingFrom(iri);
  }
}
