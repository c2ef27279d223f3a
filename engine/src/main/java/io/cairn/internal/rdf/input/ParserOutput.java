package io.cairn.internal.rdf.input;

import io.cairn.CairnException;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.TermCodec;
import java.io.InputStream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.langtag.LangTagException;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/** Takes the statements and errors of one of Jena's parsers, and gathers the former in chunks. */
final class ParserOutput extends StreamRDFBase implements ErrorHandler {
  private static final int CHUNK_STATEMENTS = 4096;
  private static final int CHUNK_BYTES = 1 << 20;
  private static final String TOO_LONG =
      "a statement exceeds the limit of " + (InputLimits.STATEMENT_LENGTH >> 20) + " MiB";

  private final InputDocument document;
  private final TextReader text;
  private final long linesBefore;
  private final StatementChunk chunk = new StatementChunk();

  /** Prepares for a parser that starts at the given line of the document. */
  ParserOutput(InputDocument document, InputStream utf8, long firstLine) {
    this.document = document;
    text = new TextReader(utf8, document.name(), firstLine, InputErrors.NAME_ENCODING);
    text.allow(InputLimits.STATEMENT_LENGTH, TOO_LONG);
    linesBefore = firstLine - 1;
  }

  /** Returns the text for the parser, which fails if it runs on too long without a statement. */
  TextReader text() {
    return text;
  }

  /** Runs a parser, and gives a place to the failures that have none. */
  void run(TermProfile profile, Runnable parser) {
    try {
      parser.run();
    } catch (JenaException | LangTagException e) {
      throw failure(InputErrors.reason(e), profile.line());
    }
    flush();
  }

  @Override
  public void triple(Triple triple) {
    add(null, triple.getSubject(), triple.getPredicate(), triple.getObject());
  }

  @Override
  public void quad(Quad quad) {
    add(quad.getGraph(), quad.getSubject(), quad.getPredicate(), quad.getObject());
  }

  void add(@Nullable Node graph, Node subject, Node predicate, Node object) {
    Node target = graph == null || Quad.isDefaultGraph(graph) ? document.settings().graph() : graph;
    if (!isResource(subject) || (target != null && !isResource(target))) {
      throw new RiotException("a subject or a graph must be an IRI or a blank node");
    }
    chunk.add(
        target == null ? StatementChunk.DEFAULT_GRAPH : term(target),
        term(subject),
        term(predicate),
        term(object));
    text.allow(InputLimits.STATEMENT_LENGTH, TOO_LONG);
    if (chunk.size() == CHUNK_STATEMENTS || chunk.start(chunk.termCount()) > CHUNK_BYTES) {
      flush();
    }
  }

  @Override
  public void prefix(String prefix, String iri) {
    flush();
    document.adapter().prefix(prefix, iri);
  }

  @Override
  public void warning(String message, long line, long column) {
    if (document.settings().strict() && message.startsWith("Illegal character in IRI")) {
      throw failure(message, line);
    }
  }

  @Override
  public void error(String message, long line, long column) {
    throw failure(message, line);
  }

  @Override
  public void fatal(String message, long line, long column) {
    // Jena notices these after it has counted the line end that it complains of.
    boolean afterLineEnd = column == 1 && message.matches("(?s)Broken \\w+ \\(newline.*");
    throw failure(message, afterLineEnd ? line - 1 : line);
  }

  CairnException failure(String message, long line) {
    return InputErrors.at(
        document.name(), line > 0 ? linesBefore + line : 0, InputErrors.excerpt(message, 300));
  }

  private static boolean isResource(Node node) {
    return node.isURI() || node.isBlank();
  }

  private int term(Node node) {
    try {
      byte[] bytes = TermCodec.encode(node);
      return chunk.term(bytes, 0, bytes.length);
    } catch (CairnException e) {
      throw new RiotException(e.getMessage(), e);
    }
  }

  private void flush() {
    if (chunk.size() > 0) {
      document.adapter().statements(chunk);
      chunk.clear();
    }
  }
}
