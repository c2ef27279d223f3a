package io.cairn.reasoner.internal.read;

import io.cairn.CairnException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The syntaxes of an ontology. The first token tells them apart, as a file's name does not: any of
 * them is found in files named {@code .owl}. A document gets one syntax and that syntax's errors.
 */
enum OntologySyntax {
  RDF_XML("RDF/XML"),
  /** Also N-Triples, TriG and N-Quads, which begin alike. */
  TURTLE("Turtle"),
  JSON_LD("JSON-LD"),
  OWL_XML("OWL/XML"),
  FUNCTIONAL("OWL functional syntax"),
  MANCHESTER("Manchester syntax");

  private static final Pattern FILLER = Pattern.compile("(?:\\s++|#[^\\r\\n]*+)*+");
  private static final Pattern XML = Pattern.compile("<[?!]|<[\\w:.-]+\\s|(?i:<html>)");
  private static final Pattern JSON = Pattern.compile("\\{\\s*\"|\\[\\s*\\{");
  private static final Pattern FUNCTIONAL_START = Pattern.compile("(Prefix|Ontology)\\s*\\(");
  private static final Pattern MANCHESTER_START =
      Pattern.compile("(Prefix|Ontology|Class|(Object|Data|Annotation)Property|Individual):\\s");
  private static final Pattern OBO = Pattern.compile("format-version:|\\[Term]");

  private final String title;

  OntologySyntax(String title) {
    this.title = title;
  }

  static OntologySyntax of(OntologyDocument document) {
    String text = document.text();
    Matcher start = FILLER.matcher(text);
    start.region(start.lookingAt() ? start.end() : 0, text.length());
    if (start.usePattern(XML).lookingAt()) {
      return Xml.syntax(document);
    } else if (start.usePattern(JSON).lookingAt()) {
      return JSON_LD;
    } else if (start.usePattern(FUNCTIONAL_START).lookingAt()) {
      return FUNCTIONAL;
    } else if (start.usePattern(MANCHESTER_START).lookingAt()) {
      return MANCHESTER;
    } else if (start.usePattern(OBO).lookingAt()) {
      throw document.error(0, "the OBO format is not supported; use the OWL release", null);
    }
    return TURTLE;
  }

  boolean isRdf() {
    return this == RDF_XML || this == TURTLE || this == JSON_LD;
  }

  CairnException error(
      OntologyDocument document, long line, String problem, @Nullable Throwable cause) {
    return document.error(line, "not valid " + title + ": " + problem, cause);
  }
}
