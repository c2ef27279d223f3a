package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import org.apache.jena.atlas.io.PeekReader;
import org.apache.jena.langtag.LangTagException;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.lang.LangTriG;
import org.apache.jena.riot.system.ErrorHandler;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.StreamRDFLib;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.TokenType;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.riot.tokens.TokenizerWrapper;
import org.apache.jena.shared.JenaException;
import org.jspecify.annotations.Nullable;

/** Tries whether a line that is not N-Quads begins a statement of Turtle or TriG. */
final class TurtleProbe extends TokenizerWrapper {
  enum Verdict {
    /** A directive, or a valid statement of several lines. */
    CERTAIN,
    /** A valid statement within the line, or one that goes on beyond what is at hand. */
    POSSIBLE,
    /** Turtle's punctuation, and then an error. */
    BROKEN,
    NO
  }

  private static final ErrorHandler STOP = ErrorHandlerFactory.errorHandlerExceptionOnError();

  private int depth;
  private boolean punctuated;

  /** The line on which a statement has just ended, or zero within a statement. */
  private long endedOn;

  private TurtleProbe(Tokenizer tokens) {
    super(tokens);
  }

  static Verdict examine(LineBlock block, int start, @Nullable LineBlock next) {
    if (Syntax.isDirective(block.textAt(start))) {
      return Verdict.CERTAIN;
    }
    InputStream bytes = block.streamFrom(start);
    if (next != null) {
      bytes = new SequenceInputStream(bytes, next.streamFrom(0));
    }
    PeekReader text = PeekReader.make(new InputStreamReader(bytes, UTF_8), 1 << 10);
    var probe = new TurtleProbe(TokenizerText.create().source(text).errorHandler(STOP).build());
    var profile = new TermProfile("file:///", BlankNodeScope.placeholder(), STOP);
    try {
      new LangTriG(probe, profile, StreamRDFLib.sinkNull()).parse();
      return probe.endedOn > 1
          ? Verdict.CERTAIN
          : probe.endedOn == 1 ? Verdict.POSSIBLE : Verdict.NO;
    } catch (JenaException | LangTagException e) {
      boolean cutShort = text.eof() && next != null && !next.last;
      if (cutShort || probe.depth > InputLimits.NESTING) {
        return Verdict.POSSIBLE;
      }
      return probe.punctuated ? Verdict.BROKEN : Verdict.NO;
    }
  }

  /** Ends the input after the first line on which a statement ends and no other begins. */
  @Override
  public boolean hasNext() {
    try {
      return super.hasNext() && (endedOn == 0 || super.peek().getLine() == endedOn);
    } catch (RiotException e) {
      if (endedOn != 0 && getLine() > endedOn) {
        return false;
      }
      throw e;
    }
  }

  @Override
  public Token next() {
    Token token = super.next();
    TokenType type = token.getType();
    depth += TurtleReader.nestingChange(type);
    if (depth > InputLimits.NESTING) {
      throw new RiotException(InputLimits.TOO_DEEP);
    }
    punctuated |= type == TokenType.SEMICOLON;
    endedOn =
        depth == 0 && (type == TokenType.DOT || type == TokenType.RBRACE) ? token.getLine() : 0;
    return token;
  }
}
