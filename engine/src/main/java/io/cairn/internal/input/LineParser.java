package io.cairn.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.input.LineBlock.BadLine;
import io.cairn.internal.term.StatementChunk;
import io.cairn.internal.term.TermCodec;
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
    int line = 0;
    for (int start = 0; start < block.length; line++) {
      try {
        parseLine(start);
        start = block.nextLine(terms.position());
      } catch (Defect.Found found) {
        block.badLines.add(new BadLine(line, start, found.position, found.defect));
        start = block.nextLine(found.position);
      }
    }
    block.lineCount = line;
    block.keptRelativeIri = terms.keptRelativeIri();
  }

  private void parseLine(int start) throws Defect.Found {
    // Files that were joined together bring their byte-order marks along.
    boolean marked = in[start] < 0 && occursAt(start, BYTE_ORDER_MARK, 0, BYTE_ORDER_MARK.length);
    terms.startLine(marked ? start + BYTE_ORDER_MARK.length : start);
    if (terms.atLineEnd()) {
      return;
    }
    int first = terms.position();
    boolean sameSubject = subjectLength > 0 && occursAt(first, in, subjectStart, subjectLength);
    if (sameSubject) {
      terms.skip(subjectLength);
    } else {
      terms.resource(Defect.SUBJECT);
    }
    int writtenLength = terms.position() - first;
    int predicateAt = terms.length();
    terms.predicate();
    int objectAt = terms.length();
    terms.object();
    int graphAt = terms.length();
    if (!terms.accept('.')) {
      if (!dialect.quads()) {
        throw Defect.DOT.at(terms.position());
      }
      terms.resource(Defect.DOT);
      if (!terms.accept('.')) {
        throw Defect.DOT.at(terms.position());
      }
    }
    if (!terms.atLineEnd()) {
      throw Defect.LINE_END.at(terms.position());
    }

    // Only now that the line is known to be good do its terms enter the chunk.
    if (!sameSubject) {
      subject = term(0, predicateAt);
      subjectStart = first;
      // A blank node's label has no closing mark, so a longer label could begin with it.
      subjectLength = in[first] == '<' ? writtenLength : 0;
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
