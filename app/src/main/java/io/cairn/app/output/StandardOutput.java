package io.cairn.app.output;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;

/**
 * Standard output. A write that fails throws the unchecked {@link Failure}, which stops the command
 * even from within a library's writer that would swallow an {@code IOException}.
 */
public final class StandardOutput extends OutputStream {
  /** A write that failed. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Failure(IOException cause) {
      super(cause.getMessage(), cause);
    }

    /** Tells whether the reader has gone, as {@code head} does once it has its lines. */
    boolean isClosedPipe() {
      // Java gives only the system's words for the error, in the user's language: provoke them.
      try {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        try (Pipe.SinkChannel sink = pipe.sink()) {
          sink.write(ByteBuffer.allocate(1));
        }
        return false;
      } catch (IOException closed) {
        return Objects.equals(closed.getMessage(), getMessage());
      }
    }
  }

  private final OutputStream out;

  public StandardOutput(OutputStream out) {
    this.out = out;
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw new Failure(e);
    }
  }

  @Override
  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw new Failure(e);
    }
  }
}
