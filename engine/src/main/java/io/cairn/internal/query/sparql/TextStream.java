package io.cairn.internal.query.sparql;

import java.io.EOFException;
import java.io.IOException;
import java.io.Reader;
import org.apache.jena.sparql.lang.arq.javacc.SimpleCharStream;

/**
 * Gives Jena's lexer the characters of a string in place. Its own stream copies each token to a
 * buffer that grows by a constant, which takes quadratic time on a long literal.
 */
final class TextStream extends SimpleCharStream {
  private final String text;
  private int start;
  private int next;

  /** The place of the character before {@link #located}. It moves only as far as is asked. */
  private int located;

  private int atLine = 1;
  private int atColumn;

  TextStream(String text) {
    super(Reader.nullReader(), 1, 1, 1);
    this.text = text;
  }

  int position() {
    return next;
  }

  /** Makes a part of the text the token that was read last. */
  void take(int from, int to) {
    start = from;
    next = to;
  }

  @Override
  public char BeginToken() throws IOException {
    // The end of the text has the place of its last character.
    start = Math.min(next, text.length() - 1);
    return readChar();
  }

  @Override
  public char readChar() throws IOException {
    if (next == text.length()) {
      throw new EOFException();
    }
    return text.charAt(next++);
  }

  @Override
  public void backup(int amount) {
    next -= amount;
  }

  @Override
  public String GetImage() {
    return text.substring(Math.max(0, start), next);
  }

  @Override
  public char[] GetSuffix(int length) {
    return text.substring(next - length, next).toCharArray();
  }

  @Override
  public int getBeginLine() {
    locate(start + 1);
    return atLine;
  }

  @Override
  public int getBeginColumn() {
    locate(start + 1);
    return atColumn;
  }

  @Override
  public int getEndLine() {
    locate(next);
    return atLine;
  }

  @Override
  public int getEndColumn() {
    locate(next);
    return atColumn;
  }

  private void locate(int end) {
    if (end < located) {
      located = 0;
      atLine = 1;
      atColumn = 0;
    }
    for (; located < end; located++) {
      char before = located == 0 ? ' ' : text.charAt(located - 1);
      if (before == '\n' || (before == '\r' && text.charAt(located) != '\n')) {
        atLine++;
        atColumn = 0;
      }
      atColumn++;
    }
  }
}
