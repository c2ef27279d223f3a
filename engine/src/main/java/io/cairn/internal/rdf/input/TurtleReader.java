package io.cairn.internal.rdf.input;

import java.io.InputStream;
import org.apache.jena.riot.lang.LangRIOT;
import org.apache.jena.riot.lang.LangTriG;
import org.apache.jena.riot.lang.LangTurtle;
import org.apache.jena.riot.tokens.Token;
import org.apache.jena.riot.tokens.TokenType;
import org.apache.jena.riot.tokens.Tokenizer;
import org.apache.jena.riot.tokens.TokenizerText;
import org.apache.jena.riot.tokens.TokenizerWrapper;

/** Reads Turtle and TriG with Jena's parser, whose recursion is bounded here. */
final class TurtleReader {
  private TurtleReader() {}

  /** Reads text that starts at the given line of the document. */
  static void read(InputDocument document, Syntax syntax, InputStream utf8, long firstLine) {
    var output = new ParserOutput(document, utf8, firstLine);
    var profile = new TermProfile(document.base(), document.scope(), output);
    output.run(
        profile,
        () -> {
          Tokenizer tokens =
              new Guard(
                  TokenizerText.create().source(output.text()).errorHandler(output).build(),
                  output);
          LangRIOT parser =
              syntax == Syntax.TURTLE
                  ? new LangTurtle(tokens, profile, output)
                  : new LangTriG(tokens, profile, output);
          parser.parse();
        });
  }

  /** Returns by how much a token changes the number of open brackets. */
  static int nestingChange(TokenType type) {
    return switch (type) {
      case LBRACKET, LPAREN, LBRACE, LT2, L_TRIPLE, L_ANN -> 1;
      case RBRACKET, RPAREN, RBRACE, GT2, R_TRIPLE, R_ANN -> -1;
      default -> 0;
    };
  }

  private static final class Guard extends TokenizerWrapper {
    private final ParserOutput output;
    private int depth;

    Guard(Tokenizer tokens, ParserOutput output) {
      super(tokens);
      this.output = output;
    }

    @Override
    public Token next() {
      Token token = super.next();
      depth += nestingChange(token.getType());
      if (depth > InputLimits.NESTING) {
        throw output.failure(InputLimits.TOO_DEEP, token.getLine());
      }
      return token;
    }
  }
}
