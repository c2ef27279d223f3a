package io.cairn.app.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows of a SELECT as they come, straight to UTF-8. Jena's writers pass each character
 * through an indenting writer, and take longer than most queries do.
 */
public abstract sealed class RowWriter permits JsonRowWriter, XmlRowWriter, SeparatedRowWriter {
  private static final int BUFFER_BYTES = 1 << 15;

  private final BlankLabels labels;
  private byte[] buffer = new byte[1 << 12];
  private int length;

  RowWriter(BlankLabels labels) {
    this.labels = labels;
  }

  RowWriter() {
    this(BlankLabels.numbered());
  }

  /** Writes rows in one of SPARQL's four formats for results. The stream is not flushed. */
  public static void write(RowSet rows, Lang syntax, OutputStream out) throws IOException {
    RowWriter writer =
        syntax.equals(ResultSetLang.RS_JSON)
            ? new JsonRowWriter()
            : syntax.equals(ResultSetLang.RS_XML)
                ? new XmlRowWriter()
                : new SeparatedRowWriter(syntax.equals(ResultSetLang.RS_TSV));
    Var[] columns = rows.getResultVars().toArray(Var[]::new);
    @Nullable Node[] cells = new Node[columns.length];
    writer.start(Arrays.stream(columns).map(Var::getVarName).toList());
    while (rows.hasNext()) {
      Binding row = rows.next();
      for (int i = 0; i < columns.length; i++) {
        cells[i] = row.get(columns[i]);
      }
      writer.row(cells);
      writer.drainIfFull(out);
    }
    writer.finish();
    writer.drainTo(out);
  }

  /** Hands what has been written so far to a stream. */
  final void drainTo(OutputStream out) throws IOException {
    out.write(buffer, 0, length);
    length = 0;
  }

  final void drainIfFull(OutputStream out) throws IOException {
    if (length >= BUFFER_BYTES) {
      drainTo(out);
    }
  }

  abstract void start(List<String> names);

  /** Writes a row, in which null is an unbound variable. */
  abstract void row(@Nullable Node[] cells);

  abstract void finish();

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  /** Makes a table of the escape of each byte, from that of each ASCII character or null. */
  static byte[][] escapes(IntFunction<@Nullable String> escape) {
    byte[][] table = new byte[256][];
    for (int c = 0; c < 0x80; c++) {
      String escaped = escape.apply(c);
      if (escaped != null) {
        table[c] = bytes(escaped);
      }
    }
    return table;
  }

  /** Returns the escape of a character in a string of JSON or Turtle, or null. */
  static @Nullable String backslashed(int c) {
    int letter = "\t\n\r\f\"\\".indexOf(c);
    return letter >= 0 ? "\\" + "tnrf\"\\".charAt(letter) : c < ' ' ? "\\u%04X".formatted(c) : null;
  }

  /** Returns the datatype of a literal, or null if the formats leave it unsaid. */
  static @Nullable String datatype(Node literal) {
    String datatype = literal.getLiteralDatatypeURI();
    return !literal.getLiteralLanguage().isEmpty()
            || datatype.equals(XSD.xstring.getURI())
            || datatype.equals(RDF.langString.getURI())
        ? null
        : datatype;
  }

  final String label(Node blank) {
    return labels.of(blank);
  }

  final void put(char ascii) {
    reserve(1);
    buffer[length++] = (byte) ascii;
  }

  final void put(byte[] bytes) {
    put(bytes, 0, bytes.length);
  }

  final void put(String text) {
    put(bytes(text));
  }

  final void put(String text, byte[][] escapes) {
    byte[] bytes = bytes(text);
    int uncopied = 0;
    for (int at; (at = firstEscaped(bytes, uncopied, escapes)) < bytes.length; uncopied = at + 1) {
      put(bytes, uncopied, at);
      put(escapes[bytes[at]]);
    }
    put(bytes, uncopied, bytes.length);
  }

  private static int firstEscaped(byte[] bytes, int from, byte[][] escapes) {
    for (int at = from; at < bytes.length; at++) {
      if (escapes[bytes[at] & 0xFF] != null) {
        return at;
      }
    }
    return bytes.length;
  }

  private void put(byte[] bytes, int from, int to) {
    reserve(to - from);
    System.arraycopy(bytes, from, buffer, length, to - from);
    length += to - from;
  }

  private void reserve(int more) {
    if (more > buffer.length - length) {
      buffer = Arrays.copyOf(buffer, Math.max(2 * buffer.length, Math.addExact(length, more)));
    }
  }
}
