package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.rdf.input.LineBlock.BadLine;
import io.cairn.internal.rdf.term.StatementChunk;
import io.cairn.internal.rdf.term.TermCodec;
import java.util.Arrays;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/** Parses one block of N-Triples or N-Quads into its chunk, and notes the lines that it cannot. */
final class LineParser {
  private static final byte[] BYTE_ORDER_MARK = "\uFEFF".getBytes(UTF_8);
  private static final byte[] DEFAULT_GRAPH = TermCodec.encode(Quad.defaultGraphIRI);
  private static final byte[] GENERATED_GRAPH = TermCodec.encode(Quad.defaultGraphNodeGenerated);
  private static final int UNSET = -2;

  private final LineDialect dialect;
  private final LineBlock block;
  private final byte[] in;
  private final StatementChunk chunk;
  private final TermScanner terms;
  private int targetGraph = UNSET;

  // Neighbouring lines mostly share their subject, which is then not scanned or hashed again.
  private int subject;
  private int subjectStart;
  private int subjectLength;

  // The statement just scanned: two places in the input, and three in the scanner's buffer, from
  // which a repeated subject is absent.
  private int statementStart;
  private int subjectEnd;
  private int predicateAt;
  private int objectAt;
  private int graphAt;

  private LineParser(LineDialect dialect, LineBlock block) {
    this.dialect = dialect;
    this.block = block;
    in = block.bytes;
    chunk = block.chunk;
    terms = new TermScanner(dialect, in);
  }

  static void parse(LineDialect dialect, LineBlock block) {
    new LineParser(dialect, block).parseLines();
  }

  private void parseLines() {
    chunk.clear();
    block.badLines.clear();
    block.goodLines = 0;
    int line = 0;
    for (int start = 0; start < block.length; line++) {
      try {
        parseLine(start);
        start = block.nextLine(terms.position());
      } catch (LineError.Found found) {
        block.badLines.add(new BadLine(line, start, found.position, found.error));
        start = block.nextLine(found.position);
      }
    }
    block.lineCount = line;
    block.keptRelativeIri = terms.keptRelativeIri();
  }

  /** No term enters the chunk until its whole line is known to be good. */
  private void parseLine(int start) throws LineError.Found {
    terms.moveTo(start);
    if (!hasStatement()) {
      return;
    }
    scanStatement();
    if (terms.atLineEnd()) {
      addStatement();
    } else {
      parseJoinedLine(start);
    }
    block.goodLines++;
  }

  /** Joining files that lack a final line end puts two statements on one line. */
  private void parseJoinedLine(int start) throws LineError.Found {
    if (dialect.strict()) {
      throw LineError.LINE_END.at(terms.position());
    }
    while (hasStatement()) {
      scanStatement();
    }
    terms.moveTo(start);
    while (hasStatement()) {
      scanStatement();
      addStatement();
    }
  }

  private boolean hasStatement() {
    // Files that were joined also bring their byte-order marks along.
    int at = terms.position();
    if (in[at] < 0 && occursAt(at, BYTE_ORDER_MARK, 0, BYTE_ORDER_MARK.length)) {
      terms.moveTo(at + BYTE_ORDER_MARK.length);
    }
    return !terms.atLineEnd();
  }

  private void scanStatement() throws LineError.Found {
    terms.clear();
    statementStart = terms.position();
    if (subjectLength > 0 && occursAt(statementStart, in, subjectStart, subjectLength)) {
      terms.moveTo(statementStart + subjectLength);
    } else {
      terms.resource(LineError.SUBJECT);
    }
    subjectEnd = terms.position();
    predicateAt = terms.length();
    terms.predicate();
    objectAt = terms.length();
    terms.object();
    graphAt = terms.length();
    if (!terms.accept('.')) {
      if (!dialect.quads()) {
        throw LineError.DOT.at(terms.position());
      }
      terms.resource(LineError.DOT);
      if (!terms.accept('.')) {
        throw LineError.DOT.at(terms.position());
      }
    }
  }

  private void addStatement() {
    if (predicateAt > 0) {
      subject = term(0, predicateAt);
      subjectStart = statementStart;
      // A blank node's label has no closing mark, so a longer label could begin with it.
      subjectLength = in[statementStart] == '<' ? subjectEnd - statementStart : 0;
    }
    chunk.add(graph(graphAt), subject, term(predicateAt, objectAt), term(objectAt, graphAt));
  }

  private boolean occursAt(int at, byte[] bytes, int start, int length) {
    return at + length <= block.length
        && Arrays.equals(in, at, at + length, bytes, start, start + length);
  }

  private int term(int start, int end) {
    return chunk.term(terms.bytes(), start, end - start);
  }

  private int graph(int start) {
    int end = terms.length();
    if (start < end && !is(start, end, DEFAULT_GRAPH) && !is(start, end, GENERATED_GRAPH)) {
      return term(start, end);
    }
    Node target = dialect.targetGraph();
    if (target == null) {
      return StatementChunk.DEFAULT_GRAPH;
    }
    if (targetGraph == UNSET) {
      byte[] encoded = TermCodec.encode(target);
      targetGraph = chunk.term(encoded, 0, encoded.length);
    }
    return targetGraph;
  }

  private boolean is(int start, int end, byte[] term) {
    return Arrays.equals(terms.bytes(), start, end, term, 0, term.length);
  }
}
