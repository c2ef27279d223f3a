package io.cairn.app.output;

import io.cairn.AnswerChange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/** SPARQL's JSON results, with a row on each line. */
public final class JsonRowWriter extends RowWriter {
  private static final byte[][] ESCAPES = escapes(RowWriter::backslashed);
  private static final byte[] IRI = bytes("{\"type\": \"uri\", \"value\": \"");
  private static final byte[] BLANK = bytes("{\"type\": \"bnode\", \"value\": \"");
  private static final byte[] LITERAL = bytes("{\"type\": \"literal");
  private static final byte[] LANGUAGE = bytes("\", \"xml:lang\": \"");
  private static final byte[] DATATYPE = bytes("\", \"datatype\": \"");
  private static final byte[] VALUE = bytes("\", \"value\": \"");

  private List<byte[]> keys = List.of();
  private boolean first = true;

  JsonRowWriter() {}

  private JsonRowWriter(List<String> names) {
    super(BlankLabels.stored());
    keys = keysOf(names);
  }

  /**
   * Writes a change of an answer as one line, without its end.
   *
   * @param isReset whether to say that a whole answer stands for the changes that were asked for
   */
  public static void write(
      AnswerChange change, List<String> names, boolean isReset, OutputStream out)
      throws IOException {
    JsonRowWriter writer = new JsonRowWriter(names);
    writer.put("{\"commit\": " + change.commit());
    writer.put(
        isReset
            ? ", \"reset\": true"
            : change.kind() == AnswerChange.Kind.MERGED ? ", \"merged\": true" : "");
    writer.list("added", change.added(), names, out);
    writer.list("removed", change.removed(), names, out);
    writer.put('}');
    writer.drainTo(out);
  }

  private void list(String key, List<Binding> rows, List<String> names, OutputStream out)
      throws IOException {
    put(", \"" + key + "\": [");
    for (int i = 0; i < rows.size(); i++) {
      put(i == 0 ? "" : ", ");
      object(names.stream().map(rows.get(i)::get).toArray(Node[]::new));
      drainIfFull(out);
    }
    put(']');
  }

  private static List<byte[]> keysOf(List<String> names) {
    return names.stream().map(name -> bytes('"' + name + "\": ")).toList();
  }

  @Override
  void start(List<String> names) {
    keys = keysOf(names);
    put("{\"head\": {\"vars\": [");
    put(names.stream().map(name -> '"' + name + '"').collect(Collectors.joining(", ")));
    put("]}, \"results\": {\"bindings\": [");
  }

  @Override
  void row(@Nullable Node[] cells) {
    if (!first) {
      put(',');
    }
    first = false;
    put('\n');
    object(cells);
  }

  private void object(@Nullable Node[] cells) {
    put('{');
    boolean any = false;
    for (int i = 0; i < cells.length; i++) {
      Node term = cells[i];
      if (term != null) {
        if (any) {
          put(',');
          put(' ');
        }
        any = true;
        put(keys.get(i));
        term(term);
      }
    }
    put('}');
  }

  private void term(Node term) {
    if (term.isURI()) {
      put(IRI);
      put(term.getURI(), ESCAPES);
    } else if (term.isLiteral()) {
      literal(term);
    } else if (term.isBlank()) {
      put(BLANK);
      put(label(term));
    } else {
      Triple triple = term.getTriple();
      put("{\"type\": \"triple\", \"value\": {\"subject\": ");
      term(triple.getSubject());
      put(", \"predicate\": ");
      term(triple.getPredicate());
      put(", \"object\": ");
      term(triple.getObject());
      put("}}");
      return;
    }
    put('"');
    put('}');
  }

  private void literal(Node literal) {
    put(LITERAL);
    String datatype = datatype(literal);
    if (datatype != null) {
      put(DATATYPE);
      put(datatype, ESCAPES);
    } else if (!literal.getLiteralLanguage().isEmpty()) {
      put(LANGUAGE);
      put(literal.getLiteralLanguage(), ESCAPES);
      if (literal.getLiteralBaseDirection() != null) {
        put("\", \"its:dir\": \"" + literal.getLiteralBaseDirection().direction());
      }
    }
    put(VALUE);
    put(literal.getLiteralLexicalForm(), ESCAPES);
  }

  @Override
  void finish() {
    put("\n]}}\n");
  }
}
