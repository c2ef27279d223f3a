package io.cairn.internal.rdf.input;

import io.cairn.CairnException;
import io.cairn.CairnException.Kind;
import io.cairn.internal.rdf.input.LineBlock.BadLine;
import java.io.InputStream;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads one document line by line, and decides what becomes of the lines that are not N-Quads.
 *
 * <p>A name does not settle the syntax: DBpedia calls its N-Triples {@code .ttl}, and Turtle may
 * begin with any amount of N-Triples. So before a bad line is skipped it is tried as Turtle. If it
 * is, the Turtle parser takes over from the start of the block, which is the start of a statement
 * because every line before it was a whole one.
 */
final class LineReader {
  /** In valid Turtle the first bad line tells. Later ones only unmask Turtle that has errors. */
  private static final int MAX_PROBES = 1000;

  /** So many bad lines before any good one show that the file is something else. */
  private static final int HOPELESS = 10_000;

  private final InputDocument document;
  private final Rejects rejects;
  private final LineDialect dialect;
  private final boolean namedLines;
  private final boolean namedTurtle;
  private int probesLeft;
  private long firstLineOfBlock = 1;
  private long goodLines;
  private long badLines;
  private @Nullable String firstProblem;
  private boolean keptRelativeIri;

  LineReader(InputDocument document, Rejects rejects) {
    this.document = document;
    this.rejects = rejects;
    ReadSettings settings = document.settings();
    Syntax stated = settings.syntax();
    Syntax named = stated != null ? stated : Syntax.ofName(document.name());
    namedLines = named != null && named.isLineBased();
    namedTurtle = named == Syntax.TURTLE || named == Syntax.TRIG;
    probesLeft = stated != null || (namedLines && settings.strict()) ? 0 : MAX_PROBES;
    dialect =
        new LineDialect(
            settings.strict(),
            stated != Syntax.NTRIPLES,
            namedTurtle ? document.base() : settings.base(),
            settings.graph(),
            document.scope());
  }

  void read(InputStream utf8) {
    try (var pipeline =
        new LinePipeline(utf8, document.mayBlock(), block -> LineParser.parse(dialect, block))) {
      for (boolean more = true; more; ) {
        LineBlock block = pipeline.next();
        BadLine turtle = findTurtle(block, pipeline);
        if (turtle != null) {
          checkReadAsTurtleSoFar(turtle);
          TurtleReader.read(document, Syntax.TRIG, pipeline.textFrom(block), firstLineOfBlock);
          return;
        }
        take(block);
        more = !block.last;
        pipeline.recycle(block);
      }
    }
    if (isOverATenth(badLines, goodLines)) {
      throw tooManyBadLines();
    }
  }

  private void take(LineBlock block) {
    goodLines += block.goodLines;
    keptRelativeIri |= block.keptRelativeIri;
    for (BadLine line : block.badLines) {
      skip(block, line);
    }
    firstLineOfBlock += block.lineCount;
    if (block.failure != null) {
      throw InputErrors.at(document.name(), firstLineOfBlock, block.failure);
    }
    document.adapter().statements(block.chunk);
  }

  private void skip(LineBlock block, BadLine line) {
    Supplier<String> problem =
        () -> InputErrors.describe(document.name(), number(line), block.reason(line));
    if (dialect.strict() || line.error().nature == LineError.Nature.LIMIT) {
      throw new CairnException(Kind.INPUT, problem.get());
    }
    if (badLines++ == 0) {
      firstProblem = problem.get();
    }
    if (goodLines == 0 && badLines == HOPELESS) {
      throw tooManyBadLines();
    }
    rejects.add(problem, block.bytes, line.start(), block.nextLine(line.position()));
  }

  private @Nullable BadLine findTurtle(LineBlock block, LinePipeline pipeline) {
    // Where the lines fail from the start, Turtle has nothing to lose and words errors better.
    boolean failing = firstLineOfBlock == 1 && isOverATenth(block.badLines.size(), block.goodLines);
    for (BadLine line : block.badLines) {
      if (probesLeft == 0 || line.error().nature != LineError.Nature.TOKEN) {
        continue;
      }
      probesLeft--;
      boolean turtle =
          switch (TurtleProbe.examine(block, line.start(), block.last ? null : pipeline.peek())) {
            case CERTAIN -> true;
            case POSSIBLE -> !namedLines || failing;
            case BROKEN -> namedTurtle;
            case NO -> namedTurtle && failing && block.goodLines == 0;
          };
      if (turtle) {
        return line;
      }
    }
    return null;
  }

  /** Fails if the blocks already delivered would have been read otherwise as Turtle. */
  private void checkReadAsTurtleSoFar(BadLine turtle) {
    if (firstProblem != null) {
      throw new CairnException(
          Kind.INPUT,
          firstProblem + " (no line is skipped, as line " + number(turtle) + " is Turtle)");
    }
    if (keptRelativeIri) {
      throw InputErrors.at(
          document.name(),
          number(turtle),
          "this is Turtle, but the lines before were read as N-Triples and their relative IRIs"
              + " left unresolved; name the file .ttl, or state its syntax or base");
    }
  }

  private long number(BadLine line) {
    return firstLineOfBlock + line.index();
  }

  private static boolean isOverATenth(long bad, long good) {
    return 10 * bad > bad + good;
  }

  private CairnException tooManyBadLines() {
    return new CairnException(
        Kind.INPUT,
        "%s (%s of %s lines cannot be read, which is over a tenth)"
            .formatted(firstProblem, badLines, badLines + goodLines));
  }
}
