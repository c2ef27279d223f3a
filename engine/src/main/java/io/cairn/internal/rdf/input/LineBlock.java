package io.cairn.internal.rdf.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cairn.internal.rdf.term.StatementChunk;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whole lines of input and, once they are parsed, what they hold. One thread has it at a time. */
final class LineBlock {
  /** The size up to which a block is filled, unless one line is longer. */
  static final int SIZE = 512 << 10;

  /** Room after the text for a line end that stops every scan, and for reading a word there. */
  static final int PADDING = 2 * Long.BYTES;

  /**
   * A line that could not be read.
   *
   * @param index its number within the block, from zero
   * @param start where it starts
   * @param position where its error is
   */
  record BadLine(int index, int start, int position, LineError error) {}

  byte[] bytes = new byte[0];
  int length;

  /** Whether no block follows. */
  boolean last;

  /** Why the input cannot be read beyond this block, if so. */
  @Nullable IOException failure;

  final StatementChunk chunk = new StatementChunk();
  final List<BadLine> badLines = new ArrayList<>();
  int lineCount;
  int goodLines;
  boolean keptRelativeIri;

  boolean isOversized() {
    return bytes.length > SIZE + PADDING;
  }

  /** Returns where the line that includes {@code position} ends, before its line end. */
  int endOfLine(int position) {
    int at = position;
    while (bytes[at] != '\n' && bytes[at] != '\r') {
      at++;
    }
    return at;
  }

  /** Returns where the line after the one that includes {@code position} starts. */
  int nextLine(int position) {
    int end = endOfLine(position);
    return Math.min(length, end + (bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1));
  }

  /** Returns the start of what follows {@code position} on its line. */
  String textAt(int position) {
    return new String(bytes, position, Math.min(endOfLine(position) - position, 200), UTF_8);
  }

  InputStream streamFrom(int position) {
    return new ByteArrayInputStream(bytes, position, length - position);
  }

  String reason(BadLine line) {
    LineError error = line.error();
    if (error.nature == LineError.Nature.LIMIT || error == LineError.ENCODING) {
      return error.reason;
    }
    String found = InputErrors.excerpt(textAt(line.position()), 40);
    return error.reason + (found.isEmpty() ? ", at the end of the line" : ", at: " + found);
  }
}
