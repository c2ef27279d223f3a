package io.cairn.internal.rdf.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Cuts a stream into blocks at line ends: LF, CRLF or CR. */
final class LineCutter {
  private static final int FIRST_SIZE = 16 << 10;

  private final InputStream in;

  /** The start of the line that did not fit into the previous block. */
  private byte[] rest = new byte[0];

  private boolean ended;

  LineCutter(InputStream in) {
    this.in = in;
  }

  /** Fills a block. Past the end of the input it is left empty. */
  void fill(LineBlock block) {
    block.failure = null;
    block.length = 0;
    reserve(block, Math.max(FIRST_SIZE, rest.length));
    System.arraycopy(rest, 0, block.bytes, 0, rest.length);
    block.length = rest.length;
    int cut;
    try {
      cut = readLines(block);
    } catch (IOException e) {
      block.failure = e;
      ended = true;
      cut = afterLastLineEnd(block);
    }
    rest = ended ? new byte[0] : Arrays.copyOfRange(block.bytes, cut, block.length);
    block.length = cut;
    block.bytes[cut] = '\n';
    block.last = ended;
  }

  /** Reads until the block is full and has a line end, and returns where to cut it. */
  private int readLines(LineBlock block) throws IOException {
    while (!ended) {
      int capacity = block.bytes.length - LineBlock.PADDING;
      if (block.length < capacity) {
        int read = in.read(block.bytes, block.length, Math.min(capacity - block.length, 1 << 17));
        ended = read < 0;
        block.length += Math.max(read, 0);
      } else if (capacity < LineBlock.SIZE) {
        reserve(block, LineBlock.SIZE);
      } else {
        int cut = afterLastLineEnd(block);
        if (cut > 0) {
          return cut;
        }
        if (capacity >= InputLimits.STATEMENT_LENGTH) {
          throw new IOException(InputLimits.LINE_TOO_LONG);
        }
        reserve(block, Math.min(2 * capacity, InputLimits.STATEMENT_LENGTH));
      }
    }
    return block.length;
  }

  private static void reserve(LineBlock block, int capacity) {
    if (block.bytes.length < capacity + LineBlock.PADDING) {
      block.bytes = Arrays.copyOf(block.bytes, capacity + LineBlock.PADDING);
    }
  }

  private static int afterLastLineEnd(LineBlock block) {
    for (int at = block.length - 1; at >= 0; at--) {
      // A final CR may be the first half of a CRLF.
      if (block.bytes[at] == '\n' || (block.bytes[at] == '\r' && at < block.length - 1)) {
        return at + 1;
      }
    }
    return 0;
  }
}
