package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A stream whose first bytes can be looked at. A failure to read them is held back until the reader
 * gets that far, and can name the line.
 */
final class PeekedStream extends BulkStream {
  /** The body of most requests is shorter. */
  private static final int FIRST_BYTES = 1 << 10;

  private final InputStream in;
  private byte[] head;
  private int headLength;
  private boolean ended;
  private @Nullable IOException failure;
  private int position;

  PeekedStream(InputStream in, int length) {
    this.in = in;
    head = new byte[Math.min(length, FIRST_BYTES)];
    try {
      while (headLength < length && !ended) {
        head = headLength < head.length ? head : Arrays.copyOf(head, length);
        int read = in.read(head, headLength, head.length - headLength);
        ended = read < 0;
        headLength += Math.max(read, 0);
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Returns the first bytes, one character for each. */
  String head() {
    return new String(head, 0, headLength, ISO_8859_1);
  }

  /** Tells whether the head is all there is. */
  boolean isWhole() {
    return ended;
  }

  boolean hasFailed() {
    return failure != null;
  }

  /** Leaves out the first bytes of the head. */
  void drop(int length) {
    position = length;
  }

  @Override
  public int read(byte[] into, int start, int length) throws IOException {
    if (position < headLength) {
      int count = Math.min(length, headLength - position);
      System.arraycopy(head, position, into, start, count);
      position += count;
      return count;
    }
    if (failure != null) {
      throw failure;
    }
    return ended ? -1 : in.read(into, start, length);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
