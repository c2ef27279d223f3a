package io.cairn.app.output;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** SPARQL's CSV results, which have only the text of each term, and its TSV results. */
final class SeparatedRowWriter extends RowWriter {
  private static final byte[][] QUOTED = escapes(c -> c == '"' ? "\"\"" : null);
  private static final byte[][] STRING = escapes(RowWriter::backslashed);
  private static final byte[][] IRI =
      escapes(c -> c <= ' ' || "<>\"{}|^`\\".indexOf(c) >= 0 ? "\\u%04X".formatted(c) : null);

  /** The datatypes whose literals Turtle may write bare. */
  private static final Set<String> BARE =
      Set.of(
          XSD.integer.getURI(), XSD.decimal.getURI(), XSD.xdouble.getURI(), XSD.xboolean.getURI());

  private final boolean tabs;

  SeparatedRowWriter(boolean tabs) {
    this.tabs = tabs;
  }

  @Override
  void start(List<String> names) {
    put(
        tabs
            ? names.stream().map(name -> "?" + name).collect(Collectors.joining("\t"))
            : String.join(",", names));
    endLine();
  }

  @Override
  void row(@Nullable Node[] cells) {
    for (int i = 0; i < cells.length; i++) {
      if (i > 0) {
        put(tabs ? '\t' : ',');
      }
      Node term = cells[i];
      if (term != null && tabs) {
        turtle(term);
      } else if (term != null) {
        field(text(term));
      }
    }
    endLine();
  }

  private void endLine() {
    if (!tabs) {
      put('\r');
    }
    put('\n');
  }

  private String text(Node term) {
    if (term.isURI()) {
      return term.getURI();
    }
    return term.isLiteral()
        ? term.getLiteralLexicalForm()
        : term.isBlank() ? label(term) : NodeFmtLib.strTTL(term);
  }

  private void field(String text) {
    // Four scans that the JVM runs on vectors are quicker than one that it does not.
    if (text.isEmpty()
        || text.indexOf(',') >= 0
        || text.indexOf('"') >= 0
        || text.indexOf('\n') >= 0
        || text.indexOf('\r') >= 0) {
      enclosed('"', text, QUOTED, '"');
    } else {
      put(text);
    }
  }

  private void turtle(Node term) {
    if (term.isURI()) {
      enclosed('<', term.getURI(), IRI, '>');
    } else if (!term.isLiteral()
        || BARE.contains(term.getLiteralDatatypeURI())
        || term.getLiteralBaseDirection() != null) {
      put(NodeFmtLib.strTTL(term));
    } else {
      enclosed('"', term.getLiteralLexicalForm(), STRING, '"');
      String datatype = datatype(term);
      if (datatype != null) {
        put("^^");
        enclosed('<', datatype, IRI, '>');
      } else if (!term.getLiteralLanguage().isEmpty()) {
        put('@');
        put(term.getLiteralLanguage());
      }
    }
  }

  private void enclosed(char opening, String text, byte[][] escapes, char closing) {
    put(opening);
    put(text, escapes);
    put(closing);
  }

  @Override
  void finish() {}
}
