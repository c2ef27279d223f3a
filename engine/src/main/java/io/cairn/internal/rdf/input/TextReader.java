package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;

/**
 * Reads UTF-8 and counts its lines. Failures are unchecked and name the place, because parsers
 * reword an {@link IOException}, and some take it for the end of the input.
 */
final class TextReader extends Reader {
  private final Reader in;
  private final String name;
  private long line;
  private boolean afterReturn;
  private long allowance = Long.MAX_VALUE;
  private String excess = "";

  TextReader(InputStream utf8, String name, long firstLine, String remedy) {
    in = new DecodingReader(utf8, UTF_8, remedy);
    this.name = name;
    line = firstLine;
  }

  /** Fails, for the given reason, once more than so many further characters are read. */
  void allow(long characters, String reason) {
    allowance = characters;
    excess = reason;
  }

  String readAll() {
    var text = new StringBuilder();
    char[] buffer = new char[1 << 9];
    for (int read; (read = read(buffer, 0, buffer.length)) >= 0; ) {
      text.append(buffer, 0, read);
    }
    return text.toString();
  }

  @Override
  public int read(char[] into, int start, int length) {
    int read;
    try {
      read = in.read(into, start, length);
    } catch (IOException e) {
      throw InputErrors.at(name, line, e);
    }
    allowance -= Math.max(read, 0);
    if (allowance < 0) {
      throw InputErrors.at(name, line, excess);
    }
    for (int i = start; i < start + read; i++) {
      char c = into[i];
      if (c == '\r' || (c == '\n' && !afterReturn)) {
        line++;
      }
      afterReturn = c == '\r';
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
