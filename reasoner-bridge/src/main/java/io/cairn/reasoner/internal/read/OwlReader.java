package io.cairn.reasoner.internal.read;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import io.cairn.CairnException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.semanticweb.owlapi.functional.parser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.owlapi.io.OWLParser;
import org.semanticweb.owlapi.io.StringDocumentSource;
import org.semanticweb.owlapi.manchestersyntax.parser.ManchesterOWLSyntaxOntologyParser;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.model.OWLOntologyLoaderConfiguration;
import org.semanticweb.owlapi.owlxml.parser.OWLXMLParser;

/** Parses the three syntaxes of OWL that are not RDF. */
final class OwlReader {
  private static final Pattern POSITION =
      Pattern.compile("(?i)\\s*\\(?(?:at )?line (\\d+)(?:,? column \\d+)?\\)?");

  private OwlReader() {}

  static void read(OntologyDocument document, OntologySyntax syntax, OWLOntology target) {
    String text = document.text();
    if (syntax == OntologySyntax.OWL_XML) {
      text = Xml.expanded(document);
      Xml.checkOwlElements(document, text);
    }
    OWLParser parser =
        switch (syntax) {
          case OWL_XML -> new OWLXMLParser();
          case FUNCTIONAL -> new OWLFunctionalSyntaxOWLParser();
          case MANCHESTER -> new ManchesterOWLSyntaxOntologyParser();
          default -> throw new IllegalArgumentException(syntax + " is RDF");
        };
    try {
      parser.parse(
          new StringDocumentSource(text, IRI.create(document.location()), null, null),
          target,
          new OWLOntologyLoaderConfiguration());
    } catch (RuntimeException e) {
      // These parsers meet bad input with exceptions of any class.
      List<Throwable> causes = Throwables.getCausalChain(e);
      causes.forEach(cause -> Throwables.throwIfInstanceOf(cause, CairnException.class));
      String problem = OntologyDocument.reason(Throwables.getRootCause(e));
      throw syntax.error(document, line(causes), POSITION.matcher(problem).replaceAll(""), e);
    }
  }

  private static long line(List<Throwable> causes) {
    for (Throwable cause : Lists.reverse(causes)) {
      Matcher position = POSITION.matcher(String.valueOf(cause.getMessage()));
      if (position.find()) {
        return Long.parseLong(position.group(1));
      }
    }
    return 0;
  }
}
