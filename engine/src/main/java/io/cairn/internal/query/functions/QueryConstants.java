package io.cairn.internal.query.functions;

import static org.apache.jena.graph.NodeFactory.createURI;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.jena.datatypes.BaseDatatype;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;

/**
 * Writes the terms of a query so that they are read back as they are. A load keeps IRIs that Jena's
 * serializer would write in a form that does not parse, or that parses to another. Each such IRI
 * has a stand-in while the query is serialized.
 */
final class QueryConstants {
  private static final Pattern PLAIN =
      Pattern.compile("[A-Za-z][\\w+.-]*+:(?:[/#:]*+\\w[\\w.-]*+(?<!\\.))*+[/#]?");
  private static final Pattern FORBIDDEN = Pattern.compile("[\\x00-\\x20<>\"{}|^`\\\\]");
  private static final Pattern DOT_SEGMENT = Pattern.compile("(?<=/)\\.\\.?(?=[/?#]|$)");
  private static final Pattern RESERVED = Pattern.compile("[~.!$&'()*+,;=/?#@%-]");

  private final String standIn = "x-" + UUID.randomUUID() + ":";
  private final List<String> iris = new ArrayList<>();

  /** Returns what to put in the query for a term. */
  Node of(Node term) {
    if (term.isBlank()) {
      // A blank node in a query is a variable, unless it is written as Jena's <_:label>.
      return of(createURI("_:" + term.getBlankNodeLabel()));
    } else if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      return NodeFactory.createTripleTerm(
          of(triple.getSubject()), of(triple.getPredicate()), of(triple.getObject()));
    } else if (term.isLiteral()) {
      return PLAIN.matcher(term.getLiteralDatatypeURI()).matches()
          ? term
          : NodeFactory.createLiteralDT(
              term.getLiteralLexicalForm(),
              new BaseDatatype(standInFor(term.getLiteralDatatypeURI())));
    }
    return !term.isURI() || PLAIN.matcher(term.getURI()).matches()
        ? term
        : createURI(standInFor(term.getURI()));
  }

  private String standInFor(String iri) {
    if (!iris.contains(iri)) {
      iris.add(iri);
    }
    return standIn + iris.indexOf(iri);
  }

  /** Replaces the stand-ins in a serialized query. */
  String restore(String query) {
    StringBuilder prologue = new StringBuilder();
    String restored = query;
    for (int i = 0; i < iris.size(); i++) {
      String iri = iris.get(i);
      String spelt =
          "<"
              + FORBIDDEN
                  .matcher(iri)
                  .replaceAll(found -> "\\\\u%04X".formatted((int) found.group().charAt(0)))
              + ">";
      Matcher dots = DOT_SEGMENT.matcher(iri);
      if (dots.find() && spelt.length() == iri.length() + 2) {
        // A parser resolves "../" between angle brackets, and leaves it alone in a prefixed name.
        prologue.append("PREFIX  iri%d: <%s>\n".formatted(i, iri.substring(0, dots.start())));
        spelt =
            "iri" + i + ":" + RESERVED.matcher(iri.substring(dots.start())).replaceAll("\\\\$0");
      }
      restored = restored.replace("<" + standIn + i + ">", spelt);
    }
    return prologue + restored;
  }
}
