package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.TextDirection;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.Quad;
import org.apache.lucene.util.BytesRefBuilder;

/**
 * Writes N-Quads in UTF-8 that {@link SourceReader} reads back to the same terms. Whatever the
 * grammar forbids in an IRI is written as a numeric escape, and blank nodes take the labels of
 * {@link BlankNodeLabels}. Output is buffered until {@link #flush}; the stream is never closed.
 */
public final class NQuadsWriter implements Flushable {
  private static final String XSD_STRING = "http://www.w3.org/2001/XMLSchema#string";
  private static final String LANG_STRING = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";

  /** For each byte, its escape or null. */
  private static final byte[][] IRI_ESCAPES = new byte[256][];

  private static final byte[][] STRING_ESCAPES = new byte[256][];

  static {
    for (char c = 0; c < 0x80; c++) {
      byte[] numeric = ("\\u" + HexFormat.of().withUpperCase().toHexDigits(c)).getBytes(UTF_8);
      if (c <= ' ' || "<>\"{}|^`\\".indexOf(c) >= 0) {
        IRI_ESCAPES[c] = numeric;
      }
      int letter = "\t\b\n\r\f\"\\".indexOf(c);
      if (letter >= 0) {
        STRING_ESCAPES[c] = new byte[] {'\\', (byte) "tbnrf\"\\".charAt(letter)};
      } else if (Character.isISOControl(c)) {
        STRING_ESCAPES[c] = numeric;
      }
    }
  }

  private final OutputStream out;
  private final BytesRefBuilder buffer = new BytesRefBuilder();

  public NQuadsWriter(OutputStream out) {
    this.out = out;
  }

  /** Returns a term as it is written. */
  public static String format(Node term) {
    var writer = new NQuadsWriter(OutputStream.nullOutputStream());
    writer.term(term);
    return writer.buffer.get().utf8ToString();
  }

  /** Writes a line as it is. */
  public void line(String text) {
    byte[] bytes = (text + "\n").getBytes(UTF_8);
    buffer.append(bytes, 0, bytes.length);
  }

  /** Writes a statement after some ASCII, as a row of an RDF Patch has it. */
  public void write(String code, Quad quad) throws IOException {
    ascii(code);
    write(quad);
  }

  /** Writes a statement as one line, without a graph if it is in the default graph. */
  public void write(Quad quad) throws IOException {
    triple(quad.getSubject(), quad.getPredicate(), quad.getObject());
    if (!quad.isTriple() && !quad.isDefaultGraph()) {
      ascii(" ");
      term(quad.getGraph());
    }
    ascii(" .\n");
    if (buffer.length() >= 1 << 16) {
      drain();
    }
  }

  @Override
  public void flush() throws IOException {
    drain();
    out.flush();
  }

  private void drain() throws IOException {
    out.write(buffer.bytes(), 0, buffer.length());
    buffer.clear();
  }

  private void triple(Node subject, Node predicate, Node object) {
    term(subject);
    ascii(" ");
    term(predicate);
    ascii(" ");
    term(object);
  }

  private void term(Node term) {
    if (term.isURI()) {
      quoted('<', term.getURI(), IRI_ESCAPES, '>');
    } else if (term.isLiteral()) {
      literal(term);
    } else if (term.isBlank()) {
      ascii("_:" + BlankNodeLabels.encode(term.getBlankNodeLabel()));
    } else if (term.isTripleTerm()) {
      Triple triple = term.getTriple();
      ascii("<<( ");
      triple(triple.getSubject(), triple.getPredicate(), triple.getObject());
      ascii(" )>>");
    } else {
      throw new IllegalArgumentException(term + " is not an RDF term");
    }
  }

  private void literal(Node literal) {
    quoted('"', literal.getLiteralLexicalForm(), STRING_ESCAPES, '"');
    String language = literal.getLiteralLanguage();
    String datatype = literal.getLiteralDatatypeURI();
    if (!language.isEmpty()) {
      TextDirection direction = literal.getLiteralBaseDirection();
      ascii("@" + language + (direction == null ? "" : "--" + direction.direction()));
    } else if (!datatype.equals(XSD_STRING) && !datatype.equals(LANG_STRING)) {
      ascii("^^");
      quoted('<', datatype, IRI_ESCAPES, '>');
    }
  }

  private void quoted(char opening, String text, byte[][] escapes, char closing) {
    buffer.append((byte) opening);
    byte[] bytes = text.getBytes(UTF_8);
    int uncopied = 0;
    for (int i = 0; i < bytes.length; i++) {
      byte[] escape = escapes[bytes[i] & 0xFF];
      if (escape != null) {
        buffer.append(bytes, uncopied, i - uncopied);
        buffer.append(escape, 0, escape.length);
        uncopied = i + 1;
      }
    }
    buffer.append(bytes, uncopied, bytes.length - uncopied);
    buffer.append((byte) closing);
  }

  private void ascii(String text) {
    for (int i = 0; i < text.length(); i++) {
      buffer.append((byte) text.charAt(i));
    }
  }
}
