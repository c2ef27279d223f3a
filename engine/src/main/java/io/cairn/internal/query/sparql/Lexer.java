package io.cairn.internal.query.sparql;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import java.util.HashMap;
import java.util.Map;
import org.apache.jena.sparql.lang.arq.javacc.ARQParserTokenManager;
import org.apache.jena.sparql.lang.arq.javacc.Token;

/**
 * Jena's lexer, with a short cut for the plain IRIs, variables, names, strings, keywords and
 * numbers that are most of a query. Jena's automaton is one method, which is too large for the JIT
 * to compile.
 */
final class Lexer extends ARQParserTokenManager {
  private static final CharMatcher SPACE = CharMatcher.anyOf(" \t\r\n").precomputed();
  private static final CharMatcher LETTER =
      CharMatcher.inRange('a', 'z').or(CharMatcher.inRange('A', 'Z')).precomputed();
  private static final CharMatcher IN_VARIABLE =
      LETTER.or(CharMatcher.anyOf("0123456789_")).precomputed();
  private static final CharMatcher IN_NAME = IN_VARIABLE.or(CharMatcher.is('-')).precomputed();
  private static final CharMatcher IN_IRI =
      CharMatcher.inRange('!', '~').and(CharMatcher.noneOf("<>\"{}|^`\\")).precomputed();
  private static final CharMatcher IN_STRING = CharMatcher.noneOf("\"\\\r\n").precomputed();
  private static final CharMatcher AFTER_NAME = SPACE.or(CharMatcher.anyOf("(),;}")).precomputed();

  private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

  /**
   * The kind of each keyword, by its lower case. Two are left out that may start a longer token.
   */
  private static final Map<String, Integer> KEYWORDS = keywords();

  private final String text;
  private final TextStream stream;

  Lexer(String text) {
    this(text, new TextStream(text));
  }

  private Lexer(String text, TextStream stream) {
    super(stream);
    this.text = text;
    this.stream = stream;
  }

  private static Map<String, Integer> keywords() {
    Map<String, Integer> kinds = new HashMap<>();
    for (int kind = KW_A + 1; kind < tokenImage.length; kind++) {
      if (tokenImage[kind].matches("\"\\w+\"") && kind != INSERT && kind != DELETE) {
        kinds.put(Ascii.toLowerCase(tokenImage[kind].replace("\"", "")), kind);
      }
    }
    return kinds;
  }

  @Override
  public Token getNextToken() {
    int start = skip(SPACE, stream.position());
    char first = at(start);
    if (first == '<') {
      int end = skip(IN_IRI, start + 1);
      if (at(end) == '>') {
        return token(IRIref, start, end + 1);
      }
    } else if (first == '"') {
      int end = skip(IN_STRING, start + 1);
      if (end > start + 1 && at(end) == '"') {
        return token(STRING_LITERAL2, start, end + 1);
      }
    } else if (first == '?') {
      int end = skip(IN_VARIABLE, start + 1);
      if (end > start + 1 && AFTER_NAME.matches(at(end))) {
        return token(VAR1, start, end);
      }
    } else if (LETTER.matches(first)) {
      int colon = skip(IN_NAME, start);
      if (at(colon) == ':' && IN_VARIABLE.matches(at(colon + 1))) {
        int end = skip(IN_NAME, colon + 1);
        if (AFTER_NAME.matches(at(end))) {
          return token(PNAME_LN, start, end);
        }
      } else if (at(colon) == ':' && SPACE.matches(at(colon + 1))) {
        return token(PNAME_NS, start, colon + 1);
      } else if (at(colon) == '(' || AFTER_NAME.matches(at(colon))) {
        String word = text.substring(start, colon);
        Integer kind =
            word.equals("a") ? Integer.valueOf(KW_A) : KEYWORDS.get(Ascii.toLowerCase(word));
        if (kind != null) {
          return token(kind, start, colon);
        } else if (text.startsWith(" DATA", colon)
            && (word.equals("INSERT") || word.equals("DELETE"))) {
          return token(
              word.equals("INSERT") ? INSERT_DATA : DELETE_DATA, start, colon + " DATA".length());
        }
      }
    } else if (DIGIT.matches(first)) {
      int end = skip(DIGIT, start);
      if (AFTER_NAME.matches(at(end))) {
        return token(INTEGER, start, end);
      }
    } else if (first == '.' && SPACE.matches(at(start + 1))) {
      return token(DOT, start, start + 1);
    } else if (first == '(' && at(skip(SPACE, start + 1)) == '?') {
      return token(LPAREN, start, start + 1);
    }
    stream.take(start, start);
    return super.getNextToken();
  }

  private char at(int index) {
    return index < text.length() ? text.charAt(index) : ' ';
  }

  private int skip(CharMatcher skipped, int from) {
    int end = from;
    while (end < text.length() && skipped.matches(text.charAt(end))) {
      end++;
    }
    return end;
  }

  private Token token(int kind, int start, int end) {
    stream.take(start, end);
    Token token = Token.newToken(kind, stream.GetImage());
    token.beginLine = stream.getBeginLine();
    token.beginColumn = stream.getBeginColumn();
    token.endLine = stream.getEndLine();
    token.endColumn = stream.getEndColumn();
    return token;
  }
}
