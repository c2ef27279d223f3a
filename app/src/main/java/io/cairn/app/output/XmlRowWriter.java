package io.cairn.app.output;

import java.util.List;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.jspecify.annotations.Nullable;

/** SPARQL's XML results, with a row on each line. */
final class XmlRowWriter extends RowWriter {
  private static final byte[][] TEXT = escapes(XmlRowWriter::escape);
  private static final byte[][] ATTRIBUTE = escapes(c -> c == '"' ? "&quot;" : escape(c));

  private List<byte[]> openings = List.of();

  private static @Nullable String escape(int c) {
    return switch (c) {
      case '<' -> "&lt;";
      case '>' -> "&gt;";
      case '&' -> "&amp;";
      default -> c < ' ' ? "&#x%04X;".formatted(c) : null;
    };
  }

  @Override
  void start(List<String> names) {
    openings = names.stream().map(name -> bytes("<binding name=\"" + name + "\">")).toList();
    put(
        "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n<head>");
    names.forEach(name -> put("<variable name=\"" + name + "\"/>"));
    put("</head>\n<results>\n");
  }

  @Override
  void row(@Nullable Node[] cells) {
    put("<result>");
    for (int i = 0; i < cells.length; i++) {
      Node term = cells[i];
      if (term != null) {
        put(openings.get(i));
        term(term);
        put("</binding>");
      }
    }
    put("</result>\n");
  }

  private void term(Node term) {
    if (term.isURI()) {
      put("<uri>");
      put(term.getURI(), TEXT);
      put("</uri>");
    } else if (term.isLiteral()) {
      literal(term);
    } else if (term.isBlank()) {
      put("<bnode>" + label(term) + "</bnode>");
    } else {
      Triple triple = term.getTriple();
      put("<triple><subject>");
      term(triple.getSubject());
      put("</subject><predicate>");
      term(triple.getPredicate());
      put("</predicate><object>");
      term(triple.getObject());
      put("</object></triple>");
    }
  }

  private void literal(Node literal) {
    put("<literal");
    String datatype = datatype(literal);
    if (datatype != null) {
      attribute(" datatype=\"", datatype);
    } else if (!literal.getLiteralLanguage().isEmpty()) {
      attribute(" xml:lang=\"", literal.getLiteralLanguage());
      if (literal.getLiteralBaseDirection() != null) {
        put(" xmlns:its=\"http://www.w3.org/2005/11/its\" its:version=\"2.0\"");
        attribute(" its:dir=\"", literal.getLiteralBaseDirection().direction());
      }
    }
    put('>');
    put(literal.getLiteralLexicalForm(), TEXT);
    put("</literal>");
  }

  private void attribute(String opening, String value) {
    put(opening);
    put(value, ATTRIBUTE);
    put('"');
  }

  @Override
  void finish() {
    put("</results>\n</sparql>\n");
  }
}
