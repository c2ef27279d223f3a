package io.cairn.internal.rdf.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/**
 * Decodes bytes and never replaces any. Unlike the JDK's reader it first hands on the characters
 * before a bad byte, so that its caller can tell the line.
 */
final class DecodingReader extends Reader {
  private final InputStream in;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 13).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 13).flip();
  private final String remedy;
  private boolean ended;

  DecodingReader(InputStream in, Charset encoding, String remedy) {
    this.remedy = remedy;
    this.in = in;
    decoder = encoding.newDecoder();
  }

  @Override
  public int read(char[] into, int start, int length) throws IOException {
    if (!chars.hasRemaining() && !decode()) {
      return -1;
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, start, count);
    return count;
  }

  private boolean decode() throws IOException {
    while (true) {
      CoderResult result = decoder.decode(bytes, chars.clear(), ended);
      if (chars.flip().hasRemaining()) {
        return true;
      }
      if (result.isError()) {
        throw new IOException(InputErrors.notEncodedIn(decoder.charset(), remedy));
      }
      if (ended) {
        return false;
      }
      bytes.compact();
      int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = read < 0;
      bytes.position(bytes.position() + Math.max(read, 0)).flip();
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
